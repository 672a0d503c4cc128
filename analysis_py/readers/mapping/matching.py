"""The files of a data folder that its mapping names."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import combinations
from pathlib import Path, PurePosixPath

from analysis_py.errors import suggestion
from analysis_py.readers.findings import Findings, quoted
from analysis_py.readers.mapping.entry import Entry, Source
from analysis_py.readers.mapping.mapping_file import FileRule
from analysis_py.readers.table.reader import TABLE_ENDINGS


def matches(name: str, pattern: str) -> bool:
    """In any case. Only * and ? are special, since names may hold brackets."""
    return fnmatchcase(name.lower().strip(), pattern.lower().strip().replace("[", "[[]"))


def mapped_sources(
    folder: Path, rules: Sequence[FileRule], findings: Findings
) -> tuple[list[Source], set[Path]]:
    """Each file with each entry that reads it; and all files named, even to be passed over."""
    by_file: dict[Path, list[FileRule]] = {}
    for rule in rules:
        files = list(_files(folder, rule.pattern.replace("\\", "/").split("/")))
        if not files:
            hint = suggestion(rule.pattern, (path.name for path in folder.iterdir()))
            findings.problems.append(
                f"{rule.line}: no file in the data folder matches {quoted(rule.pattern)}.{hint}"
                " Put the file there, or correct or delete this entry."
            )
        for path in files:
            by_file.setdefault(path, []).append(rule)
    sources = []
    for path, own in by_file.items():
        entries = [entry for rule in own for entry in rule.entries]
        claimed = [sheet for rule in own for sheet in rule.skipped_sheets]
        # A rule that says nothing but to pass a file over wins over a pattern that takes it in.
        if all(rule.entries or rule.skipped_sheets for rule in own):
            claimed += [sheet for entry in entries for sheet in entry.sheets or [entry.table.name]]
            name = path.relative_to(folder).as_posix()
            opened: list[object] | None = [] if len(entries) > 1 else None
            shared = Source(path, name, None, tuple(claimed), opened)
            sources += [replace(shared, entry=entry) for entry in entries]
    findings.add_problems(_counted_twice(sources))
    return sources, set(by_file)


def _files(folder: Path, steps: Sequence[str]) -> Iterator[Path]:
    """Only what lies within the folder, and no hidden or lock file."""
    step, *rest = steps[1:] if steps[0] == "." and steps[1:] else steps
    ending = PurePosixPath(step).suffix
    has_ending = bool(ending) and not {"*", "?"} & set(ending)
    for path in sorted(folder.iterdir()):
        if path.name[0] in ".~" or not matches(path.name, step):
            continue
        if rest and path.is_dir():
            yield from _files(path, rest)
        elif not rest and path.is_file():
            is_named = has_ending or path.name.lower() == step.lower()
            if is_named or path.suffix.lower() in TABLE_ENDINGS:
                yield path


def _counted_twice(sources: Sequence[Source]) -> Iterator[str]:
    alike: dict[object, list[tuple[Source, Entry]]] = {}
    for source in sources:
        if entry := source.entry:
            key = (source.path.with_suffix(""), entry.table.name, entry.sheets, entry.wide)
            alike.setdefault(key, []).append((source, entry))
    for group in alike.values():
        for (one, first), (other, second) in combinations(group, 2):
            if (first.only, first.columns) != (second.only, second.columns):
                continue
            if replace(one, entry=None) == replace(other, entry=None):
                yield f"{second.at()}: {one.name} is read already, by {first.at()}. Keep one."
            else:
                yield f"{one.name} and {other.name} are one table. Keep one."
