"""Deciding, as dbt comes to each step, whether the last build's table can be copied instead.

It can if the step's compiled code and settings are the same, the tables that it reads have the
same contents, and nobody has touched its table. So a change goes no further than its effects do.
"""

import re
import uuid
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb

from analysis_py.messages import Message, say_again
from analysis_py.sql_text import literal
from analysis_py.warehouse.build_state import Inputs, State, Step, digest_of_file
from analysis_py.warehouse.earlier import Earlier
from analysis_py.warehouse.inventory import Item, contents_of, digest_of

_OUR_SOURCES = {
    f"source.percid.percid.{each}" for each in ("data_folder", "assessments", "expectations")
}
_ALWAYS_TAG = "always"
# Code that reads a file, another database, the environment or the clock.
_READS_OUTSIDE = re.compile(
    r"\b(read|scan)_(csv|parquet|json|ndjson|xlsx|excel|text|blob|bytes|database|duckdb)\w*\s*\("
    r"|\b(\w+_scan|st_read|glob|open|now|today|env_var|getenv)\s*\("
    r"|\b(current_date|current_timestamp|run_started_at|environ)\b"
    r"""|\b(from|join)\s+['"][^'"\n]+\.(csv|tsv|parquet|json|xlsx|gz)['"]""",
    re.IGNORECASE,
)


class Reuse:
    """One build's steps. `start` must come first, once dbt has parsed and connected."""

    def __init__(self, inputs: Inputs, earlier: Earlier) -> None:
        self._inputs, self._earlier = inputs, earlier
        last = earlier.state
        self._last = last if last and last.inputs.platform == inputs.platform else State()
        self._steps: dict[str, Step] = {}
        self._to_copy: list[Item] = []
        self._reads_outside = False
        self.reused: set[str] = set()

    def start(self, manifest: Any, session: duckdb.DuckDBPyConnection) -> None:
        self._manifest, self._session = manifest, session
        self._reads_outside = bool(manifest.env_vars)
        is_same_project = self._last.inputs.project == self._inputs.project
        self._compiles_as_before = is_same_project and not self._reads_outside
        if self._last.steps:
            session.execute(f"attach {literal(str(self._earlier.copy))} as earlier (read_only)")

    def finish(self) -> None:
        """Before the hooks that end a run, which may do anything."""
        self.copy_tables()
        self._session.execute("detach database if exists earlier")
        hooks = (
            each for each in self._manifest.nodes.values() if each.resource_type == "operation"
        )
        self._reads_outside |= any(map(self._is_volatile, hooks))

    @property
    def state(self) -> State:
        return State(self._inputs, self._steps, self._reads_outside)

    def takes(self, node: Any, *, is_compiled: bool) -> bool:
        """Takes the step's old table if it can. Before compiling, that needs the same project."""
        step = self._last.steps.get(node.unique_id)
        table = self._earlier.as_built(_table(node).label)
        if not (step and step.recipe and table and table.contents == step.made):
            return False
        is_same = step.recipe == self._recipe(node) if is_compiled else self._compiles_as_before
        if not is_same or step.read != self._read_by(node):
            return False
        self._to_copy.append(table)
        say_again(step.messages)
        self._steps[node.unique_id] = step
        self.reused.add(node.unique_id)
        return True

    def copy_tables(self) -> None:
        """Those taken so far, in one transaction. It must come before dbt reads anything."""
        copies = "".join(
            f"{each.definition} insert into {each.sql_name} from earlier.{each.sql_name};"
            for each in self._to_copy
        )
        self._to_copy.clear()
        if copies:
            self._session.execute(f"begin; {copies} commit")

    def note(self, node: Any, messages: list[Message]) -> None:
        """After a step has run."""
        read = self._read_by(node)
        is_volatile = self._is_volatile(node)
        self._reads_outside |= is_volatile
        if _is_table(node):
            [made] = contents_of(self._session, [_table(node)])
        else:
            # A view, say, changes with whatever it stands on.
            made = uuid.uuid4().hex if is_volatile else digest_of(self._inputs.project, read)
        self._steps[node.unique_id] = Step(node.name, self._recipe(node), read, made, messages)

    def _recipe(self, node: Any) -> str:
        """Empty for a step that a copy of a table cannot stand in for."""
        config = node.config
        has_effects = any(config.get(key) for key in ("pre_hook", "post_hook", "indexes"))
        if has_effects or not _is_table(node) or self._is_volatile(node):
            return ""
        is_seed = node.resource_type == "seed"
        return digest_of(
            digest_of_file(Path(node.root_path, node.original_file_path))
            if is_seed
            else node.compiled_code,
            node.relation_name,
            config.to_dict(),
            node.description,
            [
                each.to_dict()
                for each in (*node.columns.values(), *getattr(node, "constraints", ()))
            ],
            self._machinery,
        )

    def _read_by(self, node: Any) -> str:
        """Python can read any file of the project. Its slow parts have a finer cache."""
        parents = [self._made_by(each) for each in node.depends_on_nodes]
        if getattr(node, "language", None) == "python":
            return digest_of(parents, self._inputs.project, self._inputs.code)
        return digest_of(parents)

    def _made_by(self, unique_id: str) -> str:
        if unique_id in _OUR_SOURCES:
            return self._inputs.data
        return self._steps[unique_id].made if unique_id in self._steps else uuid.uuid4().hex

    def _is_volatile(self, node: Any) -> bool:
        sources = {each for each in node.depends_on_nodes if each.startswith("source.")}
        code = [node.raw_code, *self._macros_under(node.depends_on.macros).values()]
        if node.resource_type != "seed" and node.language == "sql":
            code.append(node.compiled_code or "")
        code += [hook.sql for key in ("pre_hook", "post_hook") for hook in node.config.get(key, ())]
        return (
            _ALWAYS_TAG in node.tags
            or bool(sources - _OUR_SOURCES)
            or any(map(_READS_OUTSIDE.search, code))
        )

    @cached_property
    def _machinery(self) -> str:
        """What acts on every step unseen: the hooks, and macros that dbt itself calls."""
        nodes = self._manifest.nodes.values()
        called = self._macros_under(macro for node in nodes for macro in node.depends_on.macros)
        hooks = [node for node in nodes if node.resource_type == "operation"]
        dbts_own = {each.name for each in self._manifest.macros.values() if _is_dbts(each)}
        unseen = [
            unique_id
            for unique_id, macro in self._manifest.macros.items()
            if unique_id not in called or macro.name in dbts_own or "__" in macro.name
        ]
        unseen += [macro for hook in hooks for macro in hook.depends_on.macros]
        return digest_of(
            sorted(self._macros_under(unseen).items()), [hook.raw_code for hook in hooks]
        )

    def _macros_under(self, unique_ids: Iterable[str]) -> dict[str, str]:
        """The code of these macros and of those that they call, but for dbt's own."""
        found: dict[str, str] = {}
        waiting = list(unique_ids)
        while waiting:
            macro = self._manifest.macros[waiting.pop()]
            if macro.unique_id not in found and not _is_dbts(macro):
                found[macro.unique_id] = macro.macro_sql
                waiting += macro.depends_on.macros
        return found


def _is_dbts(macro: Any) -> bool:
    return macro.package_name in ("dbt", "dbt_duckdb")


def _is_table(node: Any) -> bool:
    return node.resource_type in ("seed", "model") and node.config.materialized in ("seed", "table")


def _table(node: Any) -> Item:
    return Item("table", node.schema, node.alias)
