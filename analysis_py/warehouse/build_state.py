"""What a build read and made. The warehouse keeps it, so that the next can tell what to redo."""

import contextlib
import hashlib
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path

import duckdb
import yaml

from analysis_py.errors import PercidError
from analysis_py.messages import Message
from analysis_py.project_files import QUICK_YAML
from analysis_py.sql_text import literal
from analysis_py.warehouse.inventory import Item, digest_of, take_inventory

STATE_TABLE = Item("table", "internal", "last_build")

_PACKAGE = Path(__file__).parent.parent
_USUAL_FOLDERS = ("models", "macros", "seeds", "snapshots", "functions", "dbt_packages")
_READ_BY_PYTHON = ("assessments", "expectations")
_NEVER_READ = ("__pycache__", "target", "logs")


@dataclass(frozen=True)
class Inputs:
    """Digests of all that a build reads. An empty one matches nothing."""

    # Python, its libraries and the dbt profile.
    platform: str = ""
    project: str = ""
    code: str = ""
    data: str = ""


@dataclass(frozen=True)
class Step:
    """One seed, model or test, as it last ran."""

    name: str
    # Digests of its compiled code and settings, of what it read, and of what it made.
    recipe: str
    read: str
    made: str
    messages: list[Message]


@dataclass(frozen=True)
class State:
    inputs: Inputs = Inputs()
    # By dbt's unique id, in the order in which they ran.
    steps: Mapping[str, Step] = field(default_factory=dict)
    # Whether some step reads what `inputs` does not cover, such as a file of its own.
    reads_outside: bool = False
    # The digest of each item of the finished warehouse, by its label.
    items: Mapping[str, str] = field(default_factory=dict)


def current_inputs(project: Path, about_data: object) -> Inputs:
    try:
        settings = yaml.load((project / "dbt_project.yml").read_bytes(), QUICK_YAML)
    except yaml.YAMLError as error:
        raise PercidError(f"{project / 'dbt_project.yml'} is not valid YAML: {error}") from error
    named = [path for key, paths in settings.items() if key.endswith("-paths") for path in paths]
    folders = dict.fromkeys([*_USUAL_FOLDERS, *_READ_BY_PYTHON, *named])
    files = [*sorted(project.glob("*.yml")), *project.glob(".dbtignore")]
    files += [file for folder in folders for file in _files_in(project / folder)]
    return Inputs(
        platform=digest_of(
            sys.version, _installed_libraries(), digest_of_file(project / "profiles.yml")
        ),
        project=_digest_of_files(project, files),
        code=_digest_of_files(_PACKAGE, _files_in(_PACKAGE)),
        data=digest_of(about_data),
    )


def _installed_libraries() -> list[str]:
    """Their folders' names hold their versions."""
    return sorted({each.name for folder in sys.path for each in Path(folder).glob("*.dist-info")})


def _files_in(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, followlinks=True):
        is_package = Path(parent, "dbt_project.yml").exists()
        never_read = _NEVER_READ if is_package else _NEVER_READ[:1]
        folders[:] = sorted(each for each in folders if each[0] != "." and each not in never_read)
        yield from (Path(parent, name) for name in sorted(names) if name[0] != ".")


def _digest_of_files(root: Path, files: Iterable[Path]) -> str:
    return digest_of([(os.path.relpath(file, root), digest_of_file(file)) for file in files])


def digest_of_file(file: Path) -> str:
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()


def items_of(connection: duckdb.DuckDBPyConnection) -> dict[str, Item]:
    items = take_inventory(connection)
    items.pop(STATE_TABLE.label, None)
    return items


def read_state(connection: duckdb.DuckDBPyConnection) -> State | None:
    """None if no `percid build` left one that this release can read."""
    with contextlib.suppress(duckdb.Error, ValueError, TypeError, KeyError):
        [(text,)] = connection.execute(f"select state from {STATE_TABLE.sql_name}").fetchall()
        stored = json.loads(text)
        steps = {name: Step(**step) for name, step in stored["steps"].items()}
        return State(**{**stored, "inputs": Inputs(**stored["inputs"]), "steps": steps})
    return None


def write_state(connection: duckdb.DuckDBPyConnection, state: State) -> None:
    text = literal(json.dumps(asdict(state)))
    connection.execute(f"create or replace table {STATE_TABLE.sql_name} as select {text} as state")
