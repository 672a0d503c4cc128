"""What a fit tells its reader, in `assessments.message`: one remark a line, the urgent first."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

logger = logging.getLogger(__name__)

_WARNING = "Warning: "


@dataclass
class Remarks:
    """Each remark is a sentence or two. Every year or series that a fit leaves out gets one."""

    # What may make the estimates wrong, and what to do about it.
    warnings: list[str] = field(default_factory=list)
    # What was done that a reader would not assume, and needs no action.
    notes: list[str] = field(default_factory=list)
    # The rows of the assumptions table that stood in for data.
    assumptions: list[dict[str, Any]] = field(default_factory=list)

    def assume(self, rows: Iterable[dict[str, Any]]) -> None:
        self.assumptions += [row for row in rows if row not in self.assumptions]

    def message(self, failure: str | None = None) -> str | None:
        """`failure` is why the fit gives no estimates and what to try, on lines of their own."""
        remarks = [*(_WARNING + each for each in self.warnings), *self.notes]
        # A name in the user's data may hold a line break.
        lines = [*(failure or "").splitlines(), *(" ".join(each.split()) for each in remarks)]
        return "\n".join(dict.fromkeys(lines)) or None


def log_message(assessment_id: str, message: str | None) -> None:
    for line in (message or "").splitlines():
        level = logging.WARNING if line.startswith(_WARNING) else logging.INFO
        logger.log(level, "%s: %s", assessment_id, line)
