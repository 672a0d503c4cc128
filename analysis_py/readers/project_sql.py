"""The dbt project's own SQL, run on frames, so that a folder meets the build's rules without one.

This stands in for the little of dbt that staging, the merge and the identities use.
"""

import json
import re
from collections.abc import Sequence
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from analysis_py.paths import PROJECT
from analysis_py.project_files import declared_tables, project_var
from analysis_py.readers.frame_sql import query
from analysis_py.readers.local_rules import read_seed
from analysis_py.schemas import Tables

if TYPE_CHECKING:
    from jinja2 import Environment

_REF = re.compile(r"\bref__(\w+)")
_MACRO = re.compile(r"({%-? *macro (\w+).*?endmacro *-?%})", re.DOTALL)


class Project:
    """The project as it would be with only these reports."""

    def __init__(self, report_ids: Sequence[str]) -> None:
        reports = [each for each in project_var("reports") if each["report_id"] in report_ids]
        families = {each["family"] for each in reports}
        self._vars: dict[str, Any] = {
            "reports": reports,
            "report_families": {
                family: facts
                for family, facts in project_var("report_families").items()
                if family in families
            },
        }
        self.printed_facts = {
            fact for facts in self._vars["report_families"].values() for fact in facts
        }
        self._compiled = cache(lambda text: self._environment.from_string(text))
        self._of_seeds = cache(self._build)

    def run(self, model: str, given: Tables) -> pl.DataFrame:
        """A model's rows. `given` stands in for refs, and for the data folder's tables."""
        sql = self._compiled(
            project_paths("models", "sql")[model].read_text(encoding="utf-8")
        ).render()
        refs = {
            f"ref__{name}": given[name] if name in given else self._of_seeds(name)
            for name in _REF.findall(sql)
        }
        return query(sql, refs)

    def macro(self, name: str, *args: Any, **kwargs: Any) -> Any:
        try:
            return getattr(self._compiled(macro_texts()[name]).module, name)(*args, **kwargs)
        except _Returned as returned:
            return returned.args[0]

    def _build(self, name: str) -> pl.DataFrame:
        seed = project_paths("seeds", "csv").get(name)
        return read_seed(seed) if seed else self.run(name, {})

    def _of_each_family(self, fact: str) -> str:
        """With all the fact's columns, some of which only a family that is left out may have."""
        return f"{self.macro('of_each_family', fact)} union all by name (from ref__{fact} limit 0)"

    @cached_property
    def _environment(self) -> "Environment":
        from jinja2 import Environment

        facts = declared_tables("facts")
        environment = Environment()
        environment.globals |= {name: partial(self.macro, name) for name in macro_texts()} | {
            "ref": "ref__{}".format,
            "unbundle": lambda _bundle, table: f"select * from ref__{table}",
            "of_each_family": self._of_each_family,
            "var": lambda name: self._vars[name] if name in self._vars else project_var(name),
            "graph": {"nodes": {name: {**facts[name], "fqn": ["", "facts"]} for name in facts}},
            "execute": True,
            "return": _return,
            "tojson": json.dumps,
        }
        return environment


@cache
def project_with(*report_ids: str) -> Project:
    return Project(report_ids)


class _Returned(Exception):
    """How dbt's `return` leaves a macro."""


def _return(value: object) -> None:
    raise _Returned(value)


@cache
def project_paths(folder: str, ending: str) -> dict[str, Path]:
    return {path.stem: path for path in (PROJECT / folder).rglob(f"*.{ending}")}


@cache
def macro_texts() -> dict[str, str]:
    """The text of each, so that only those that are called are compiled."""
    files = (path.read_text(encoding="utf-8") for path in project_paths("macros", "sql").values())
    return {name: text for file in files for text, name in _MACRO.findall(file)}
