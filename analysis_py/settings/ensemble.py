"""The setting `ensemble`: structural choices, whose named options change other settings."""

from collections.abc import Iterator, Mapping
from itertools import combinations, product
from math import prod
from typing import Annotated, Any

from pydantic import Field

Changes = dict[Any, Any]
# An option is often named for its value, which YAML reads as a number.
_Name = Annotated[str, Field(coerce_numbers_to_str=True)]
Choices = dict[_Name, Annotated[dict[_Name, Changes], Field(min_length=2)]]

MOST_MEMBERS = 500
# What makes the members one assessment, and the diagnostics that only the single fit runs.
_SHARED_BY_ALL = {
    *("assessment_id", "model", "stock_id", "indicative", "simulated", "only_with_data", "caveat"),
    *(
        "ensemble",
        "evaluation",
        "sensitivities",
        "retrospective_peels",
        "jitters",
        "profiles",
        "review",
    ),
}


def members_of(choices: Choices) -> dict[str, list[Changes]]:
    """Each combination of one option from every choice, by a name such as 'm=low, walk=stiff'."""
    options = [
        [(f"{choice}={name}", changes) for name, changes in named.items()]
        for choice, named in choices.items()
    ]
    return {
        ", ".join(name for name, _ in picked): [changes for _, changes in picked]
        for picked in (product(*options) if options else ())
    }


def choice_problems(choices: Choices) -> Iterator[str]:
    if (members := prod(map(len, choices.values()))) > MOST_MEMBERS:
        yield f"the ensemble has {members:,} members, and may have {MOST_MEMBERS} at most"
    changed = {
        choice: sorted({place for changes in options.values() for place in _places(changes)})
        for choice, options in choices.items()
    }
    for choice, places in changed.items():
        for name in sorted({place[0] for place in places} & _SHARED_BY_ALL):
            yield f"the ensemble's choice '{choice}' cannot change {name}"
    for one, other in combinations(changed, 2):
        for a, b in product(changed[one], changed[other]):
            if (shared := a[: len(b)]) == b[: len(a)]:
                yield (
                    f"the ensemble's choices '{one}' and '{other}' both change"
                    f" {'.'.join(shared)}: make them one choice"
                )
                break


def _places(changes: Mapping[Any, Any]) -> Iterator[tuple[str, ...]]:
    for key, value in changes.items():
        inner = _places(value) if isinstance(value, dict) and value else [()]
        yield from ((str(key), *rest) for rest in inner)
