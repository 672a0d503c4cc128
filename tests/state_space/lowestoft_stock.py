"""An invented stock in SAM's files."""

import tempfile
from functools import cache
from pathlib import Path

import numpy as np

from analysis_py.analyses.state_space.gathering import gathered
from analysis_py.readers.folder import write_folder
from analysis_py.readers.sam import import_sam
from tests.catch_at_age.helpers import assess_import, read_folder, residual_moments
from tests.state_space.simulated_stocks import simulated

CONFIG = """# Invented
$minAge
2
$maxAge
7
$maxAgePlusGroup
1 1 0
$keyVarObs
 0  0  0  0  0  0
-1  1  1  2  2  2
 1  1  1 -1 -1 -1
$corFlag
2
$obsCorStruct
"ID" "ID" "ID"
$stockRecruitmentModelCode
0
$noScaledYears
0
$keyScaledYears
$keyParScaledYA
$fbarRange
3 5
$obsLikelihoodFlag
"LN" "LN" "LN"
$fracMixF
0
$predVarObsLink
-1 -1 NA
$matureModel
0
$keyMatureMean
NA NA NA NA NA NA
$seasonFirstYear
-Inf
$keyXtraSd
"""


@cache
def stock(seed=1):
    return simulated(seed, years=30, missing=0.02)


def _lines(rows):
    return "".join(
        " ".join(f"{each:.10g}" for each in row) + "\n" for row in np.nan_to_num(rows, nan=-1)
    )


def files(seed=1):
    data = stock(seed).data

    def matrix(rows):
        return f"Invented\n1 2\n1980 {1979 + len(rows)}\n2 7\n1\n{_lines(rows)}"

    surveys = "Invented\n102\n"
    for column, fleet in enumerate(data.fleets[1:], 1):
        rows = data.observed[:, column, data.columns[column]]
        surveys += f"{fleet.name}\n1980 2009\n1 1 {fleet.timing} {fleet.timing}\n"
        surveys += f"{fleet.ages[0]} {fleet.ages[-1]}\n{_lines(np.insert(rows, 0, 1, axis=1))}"
    return {
        "cn.dat": matrix(data.observed[:-1, 0]),
        "sw.dat": matrix(data.stock_weight),
        "mo.dat": matrix(data.maturity),
        "nm.dat": matrix(data.natural_mortality),
        "pf.dat": matrix(data.f_before_spawning),
        "pm.dat": matrix(data.m_before_spawning),
        "survey.dat": surveys,
    }


def prepared(imported):
    """What `first_fit` is given by `percid assess`, after `percid import sam`."""
    tables, settings = imported
    with tempfile.TemporaryDirectory() as scratch:
        write_folder(Path(scratch), tables, {"imported": settings})
        settings, tables = read_folder(Path(scratch))
    return settings, gathered(settings, tables)[0]


def one_step_study(seeds):
    """Both kinds of residual of fits to these stocks. One that is refused has none."""
    only, fits = {"hindcasts": 0, "self_tests": 0, "leave_out": False, "aic": False}, []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as scratch:
            for name, text in files(seed).items():
                Path(scratch, name).write_text(text)
            results = assess_import(import_sam(Path(scratch)), Path(scratch, "out"), review=only)
        fits.append(results["catch_at_age_residuals"])
    return residual_moments(fits)
