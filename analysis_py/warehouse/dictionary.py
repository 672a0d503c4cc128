"""The data dictionary, from the dbt YAML. Running this module prints it."""

import re
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import yaml

from analysis_py.paths import PROJECT

_DOCS_BLOCK = re.compile(r"{%-? *docs (\w+) *-?%}(.*?){%-? *enddocs *-?%}", re.DOTALL)
_DOC_CALL = re.compile(r"""{{ *doc\(['"](\w+)['"]\) *}}""")
_INTRODUCTION = """# Data dictionary

Every table in schema `main`, by the folder of `models/` that builds it. The same descriptions are
comments in the database, and `percid sql "describe TABLE"` gives the types.

`make docs` generates this page from the dbt YAML: edit that, not this.
"""


def data_dictionary(models: Path = PROJECT / "models") -> str:
    docs = {
        name: text
        for path in sorted(models.rglob("*.md"))
        for name, text in _DOCS_BLOCK.findall(path.read_text(encoding="utf-8"))
    }

    def described(node: dict[str, Any]) -> str:
        text = _DOC_CALL.sub(lambda call: docs[call[1]], node.get("description", ""))
        return re.sub(r"([|<*])", r"\\\1", " ".join(text.split()))

    folders = _tables_by_folder(models)
    lines = [_INTRODUCTION, "| Folder | Tables |", "|---|---|"]
    for folder, tables in folders.items():
        links = ", ".join(f"[{table['name']}](#{table['name']})" for table in tables)
        lines.append(f"| {folder} | {links} |")
    for folder, tables in folders.items():
        lines += ["", f"## models/{folder}"]
        for table in tables:
            lines += ["", f"### {table['name']}", "", described(table), ""]
            lines += ["| Column | Meaning |", "|---|---|"]
            lines += [f"| `{each['name']}` | {described(each)} |" for each in table["columns"]]
    return "\n".join(lines) + "\n"


def _tables_by_folder(models: Path) -> dict[str, list[dict[str, Any]]]:
    folders = defaultdict(list)
    for path in models.rglob("*.yml"):
        folder = path.parent.relative_to(models)
        if not {"staging", "intermediate", "internal"} & set(folder.parts):
            for table in yaml.safe_load(path.read_text(encoding="utf-8")).get("models", []):
                folders[folder.as_posix()].append(table)
    return {
        folder: sorted(tables, key=lambda table: table["name"])
        for folder, tables in sorted(folders.items(), key=lambda item: _facts_first(item[0]))
    }


def _facts_first(folder: str) -> tuple[bool, str]:
    return not folder.startswith("facts"), folder


if __name__ == "__main__":
    sys.stdout.buffer.write(data_dictionary().encode())
