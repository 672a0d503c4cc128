"""What an ASAP3 file may not hold, and what it may ask for that is not done here."""

from collections.abc import Iterator

import numpy as np

from analysis_py.errors import DataError
from analysis_py.readers.asap_file import AsapFile


def refuse_what_cannot_be_imported(file: AsapFile) -> None:
    problems = [*_bad_choices(file), *_negative_values(file), *_bad_indices(file)]
    if file["ignore guesses"] != 0:
        problems.append(
            "'Ignore Guesses' is not supported: ASAP then takes even fixed parameters from a .pin"
            " file or from their bounds. Put the values in the file and set it to 0"
        )
    if (file["initial_abundance start"][1:] <= 0).any():
        problems.append("a first-year number at age of zero or less is not supported")
    if problems:
        raise DataError(*(f"{file.name}: {problem}." for problem in problems))


def requests_declined(file: AsapFile) -> list[str]:
    """What ASAP would do after the fit, or read without effect on it."""
    declined = []
    if file["do projections"] == 1:
        declined.append("ASAP's projections are not supported and are not run.")
    if file["do MCMC"] == 1:
        declined.append("ASAP's MCMC is not supported: intervals are by the delta method.")
    for fleet, discards in enumerate(file["discards"]):
        if (discards > 0).any() and not file["proportion released"][fleet].any():
            declined.append(
                f"Fleet {fleet + 1} has discards but releases nothing, so, as in ASAP, they do"
                " not affect the fit."
            )
    return declined


def _bad_choices(file: AsapFile) -> Iterator[str]:
    ages, matrices = file.ages, range(1, len(file["weights"]) + 1)
    allowed = {
        "fleet weight matrices": matrices,
        "spawning weight matrix": matrices,
        "January weight matrix": matrices,
        "selectivity blocks": range(1, len(file["selectivity"]) + 1),
        "selectivity options": range(1, 4),
        "fleet start age": ages,
        "fleet end age": ages,
        "ages of reported F": ages,
        "weighting of reported F": range(1, 4),
        "index use": range(2),
        "index weight matrix": matrices,
        "index selectivity option": range(1, 4),
        "index start age": ages,
        "index end age": ages,
        "index fleet link": range(-1, len(file["catch"]) + 1),
    }
    if file["initial_abundance lambda"] and file["initial_abundance phase"] > 0:
        allowed["initial_abundance flag"] = range(1, 3)
    for field, choices in allowed.items():
        values = file[field].ravel()
        if field == "index fleet link":
            values = values.clip(min=-1)  # ASAP takes any link of 0 or less as none.
        if field.startswith("index") and field != "index use":
            values = values[file["index use"] == 1]
        if wrong := [value for value in values.tolist() if value not in choices]:
            yield f"'{field}' has {wrong[0]:g}, but must be from {choices[0]} to {choices[-1]}"


def _negative_values(file: AsapFile) -> Iterator[str]:
    """ASAP has no mark for a missing value in these."""
    by_year = {field: file[field] for field in ("natural mortality", "maturity")}
    by_year |= {f"weight matrix {n}": each for n, each in enumerate(file["weights"], 1)}
    for fleet in range(len(file["catch"])):
        for kind in ("catch", "discards")[: 1 + file["proportion released"][fleet].any()]:
            rows = file[kind][fleet]
            is_fitted = (file[f"{kind} sample size"][:, fleet] > 0) & (rows[:, -1] > 0)
            ages = slice(int(file["fleet start age"][fleet]) - 1, int(file["fleet end age"][fleet]))
            by_year[f"fleet {fleet + 1}'s total {kind}"] = rows[:, -1:]
            by_year[f"fleet {fleet + 1}'s {kind} at age"] = rows[:, ages] * is_fitted[:, None]
    for what, values in by_year.items():
        if len(rows := np.flatnonzero((values < 0).any(axis=1))):
            remedy = ". Give a year without ages a sample size of 0" * what.endswith("at age")
            yield f"{what} is negative in {file.years[rows[0]]}{remedy}"


def _bad_indices(file: AsapFile) -> Iterator[str]:
    for index in np.flatnonzero(file["index use"] == 1):
        rows = file["index data"][index]
        rows = rows[rows[:, 1] > 0]
        if not np.isin(rows[:, 0], file.years).all() or (np.diff(rows[:, 0]) <= 0).any():
            yield (
                f"the years of index {index + 1} must rise, and lie within"
                f" {file.years[0]}-{file.years[-1]}"
            )
        first, last = (int(file[f"index {end} age"][index]) for end in ("start", "end"))
        at_age = rows[:, first + 2 : last + 3]
        mixed = (at_age < 0).any(axis=1) & (at_age.sum(axis=1) > 0) & (rows[:, -1] > 0)
        if file["index estimate proportions"][index] == 1 and mixed.any():
            yield f"index {index + 1} has a negative number at age in {rows[mixed][0, 0]:g}"
