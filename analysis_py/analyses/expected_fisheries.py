"""Which fisheries a year lacks. One without a row is unknown, never zero.

Each model says for itself how much may be lacking.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

_MESHES = ("_small_mesh", "_large_mesh")


class Fishery(NamedTuple):
    """None stands for all."""

    management_unit: int | None
    agency: str | None
    gear: str | None

    def __str__(self) -> str:
        unit = None if self.management_unit is None else f"unit {self.management_unit}"
        return " ".join(filter(None, [self.agency, self.gear, unit])) or "the whole fishery"

    def takes_in(self, other: "Fishery") -> bool:
        """Whether it is the other, or a total of which the other is a part."""
        return all(self._strata_taking_in(other))

    def overlaps(self, other: "Fishery") -> bool:
        either_way = zip(self._strata_taking_in(other), other._strata_taking_in(self), strict=True)
        return all(map(any, either_way))

    def _strata_taking_in(self, other: "Fishery") -> tuple[bool, bool, bool]:
        """A gear takes in those whose names extend its own, as gill_net does its meshes."""
        return (
            self.management_unit in (None, other.management_unit),
            self.agency in (None, other.agency),
            self.gear in (None, other.gear) or (other.gear or "").startswith(f"{self.gear}_"),
        )


class LastSeen(NamedTuple):
    amount: float
    year: int


Expected = dict[Fishery, LastSeen]


def lacking_from(given: Collection[Fishery], fishery: Fishery) -> list[Fishery]:
    """The fishery if no row overlaps it, or the other mesh if its gear is given for only one."""
    rows = [each for each in given if each.overlaps(fishery)]
    if not rows:
        return [fishery]
    meshes = [fishery._replace(gear=f"{fishery.gear}{mesh}") for mesh in _MESHES]
    absent = [mesh for mesh in meshes if not any(map(mesh.overlaps, rows))]
    return absent if len(absent) < len(meshes) else []


def lacking(expected: Expected, given: Collection[Fishery]) -> Expected:
    """A fishery is expected until a zero closes it. A mesh may have taken all of its gear's."""
    return {
        part: last
        for fishery, last in expected.items()
        if last.amount
        for part in lacking_from(given, fishery)
    }


def newly_split(expected: Expected, given: Collection[Fishery], year: int) -> list[str]:
    """A note for each total that gives way to parts, when no earlier year says what they are."""
    return [
        f"In {year}, {total} is given in parts for the first time. These are taken to be all of"
        f" it: {', '.join(map(str, parts))}."
        for total, last in expected.items()
        if last.amount and total not in given and (parts := list(filter(total.takes_in, given)))
        if not lacking_from(given, total)
    ]


def expected_after(
    expected: Expected, given: Mapping[Fishery, float | None], year: int
) -> Expected:
    """The finest fisheries known. A total is shared among its earlier parts, which stay expected.

    An amount of None is not known, and leaves the last one standing.
    """
    after = {
        fishery: last for fishery, last in expected.items() if not any(map(fishery.takes_in, given))
    } | lacking(expected, given)
    for fishery, amount in given.items():
        parts = {part: last.amount for part, last in after.items() if fishery.takes_in(part)}
        parts = {part: each for part, each in parts.items() if part not in given} or {fishery: 1.0}
        if amount is not None:
            whole = sum(parts.values())
            for part, each in parts.items():
                after[part] = LastSeen(amount * (each / whole if whole else 1 / len(parts)), year)
        elif fishery in expected:
            after[fishery] = expected[fishery]
    return after
