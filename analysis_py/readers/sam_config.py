"""SAM's model.cfg: named values, and which of them ask for what percid does not implement."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from analysis_py.errors import DataError, suggestion
from analysis_py.readers.text import read_text
from analysis_py.science.state_space.configuration import OPTIONS

_MOST_BYTES = 1_000_000
_LONGEST_SHOWN = 40
# These act only through an option or a kind of data that is refused.
_WITHOUT_EFFECT = (
    *("fixVarToWeight", "constRecBreaks", "hockeyStickCurve", "keyVarLogP", "seasonFirstYear"),
    *("keyStockWeightMean", "keyStockWeightObsVar", "keyCatchWeightMean", "keyCatchWeightObsVar"),
    *("keyMatureMean", "keyMortalityMean", "keyMortalityObsVar", "seasonFixedEffect"),
)


def _is_zero(value: Any) -> bool:
    return value == 0


def _is_no_key(value: Any) -> bool:
    return not value >= 0


# What each option would do, and the values that leave it off.
_REFUSED: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "obsLikelihoodFlag": ('a likelihood other than "LN"', lambda word: word == "LN"),
    "fracMixF": ("heavy tails in the steps of F", _is_zero),
    "fracMixN": ("heavy tails in recruitment and survival", _is_zero),
    "fracMixObs": ("heavy tails in the observations", _is_zero),
    "predVarObsLink": ("a variance that depends on the prediction", _is_no_key),
    "keyXtraSd": ("extra variance for some observations", math.isnan),
    "stockWeightModel": ("a model of the stock's weights", _is_zero),
    "catchWeightModel": ("a model of the catch's weights", _is_zero),
    "matureModel": ("a model of maturity", _is_zero),
    "mortalityModel": ("a model of natural mortality", _is_zero),
    "logNMeanAssumption": ("a correction to the mean or mode", _is_zero),
    "recruitmentAutocorrelation": ("autocorrelated recruitment", _is_zero),
    "keyLogFmu": ("an F that reverts to a mean", _is_no_key),
    "keyLogFrho": ("an F that reverts to a mean", _is_no_key),
    "keyLogFseason": ("seasons", _is_no_key),
    "seasonTimes": ("seasons", lambda value: value in (0, 1)),
    "isFishingSeason": ("seasons", lambda value: value == 1),
}
_NAMES = ("minAge", "maxAge", "noScaledYears", *OPTIONS.values(), *_WITHOUT_EFFECT, *_REFUSED)
_OF_WORDS = ("obsCorStruct", "obsLikelihoodFlag")
_MATRICES = (
    *("keyLogFsta", "keyLogFpar", "keyQpow", "keyVarF", "keyVarObs", "keyCorObs"),
    "keyParScaledYA",
)


@dataclass
class Config:
    """`values` are lists, or for a matrix a list of rows. One at fault is not among them."""

    file: str = "SAM's defaults"
    lines: dict[str, int] = field(default_factory=dict)
    values: dict[str, list[Any]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)

    def fault(self, name: str, problem: str) -> None:
        line = f", line {self.lines[name]}" if name in self.lines else ""
        self.problems.append(f"{self.file}{line}: ${name[:_LONGEST_SHOWN]} {problem}")


def read_config(path: Path) -> Config:
    config = Config(path.name)
    for name, rows in _sections(path, config).items():
        words = [word for row in rows for word in row]
        if problem := next(_faults(name, words), None):
            config.fault(name, problem)
        elif name in _MATRICES:
            config.values[name] = [[_value(name, word) for word in row] for row in rows]
        elif name not in _WITHOUT_EFFECT:
            config.values[name] = [_value(name, word) for word in words]
    return config


def _sections(path: Path, config: Config) -> dict[str, list[list[str]]]:
    """The words of each line that follows a name."""
    if path.stat().st_size > _MOST_BYTES:
        raise DataError(f"{path.name}: a configuration may hold {_MOST_BYTES:,} bytes at most.")
    sections: dict[str, list[list[str]]] = {}
    rows: list[list[str]] = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        words = [word.strip("\"'") for word in line.partition("#")[0].split()]
        if words and words[0].startswith("$"):
            name, rows = words.pop(0)[1:], []
            if name in sections:
                config.fault(name, f"is given again on line {number}. Keep one.")
            else:
                config.lines[name], sections[name] = number, rows
        if words and not sections:
            raise DataError(
                f"{path.name}, line {number}: a name such as $minAge should come first. A file"
                " without names, as SAM's ADMB version took, must be written again by saveConf()."
            )
        if words:
            rows.append(words)
    if not sections:
        raise DataError(f"{path.name} has no settings. Delete it to take SAM's defaults.")
    return sections


def _faults(name: str, words: list[str]) -> Iterator[str]:
    if name not in _NAMES:
        yield f"is no option of SAM's that percid knows.{suggestion(name, _NAMES)}"
    for word in words if name not in _WITHOUT_EFFECT else ():
        try:
            value = _value(name, word)
        except ValueError:
            yield f"has '{word[:_LONGEST_SHOWN]}', which is not a number."
        else:
            if name in _REFUSED and not _REFUSED[name][1](value):
                yield f"asks for {_REFUSED[name][0]}, which is not implemented. Take it out."


def _value(name: str, word: str) -> str | float:
    if name in _OF_WORDS:
        return word[:_LONGEST_SHOWN]
    return math.nan if word == "NA" else float(word)
