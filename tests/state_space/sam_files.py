"""A reference case as the science takes it, read without the importer."""

import re

import numpy as np

from analysis_py.readers.lowestoft_files import read_matrix, read_tuning
from analysis_py.science.state_space.configuration import OPTIONS, configure
from analysis_py.science.state_space.data import Data, Fleet


def read_case(folder, variant=None):
    catch, surveys = read_matrix(folder / "cn.dat"), read_tuning(folder / "survey.dat")
    series = [catch, *(survey.index for survey in surveys)]
    years = range(min(each.years[0] for each in series), max(each.years.stop for each in series))
    ages, fleets = catch.ages, [Fleet("catch", "catch", catch.ages)]
    for survey in surveys:
        kind = ("survey", survey.index.ages) if survey.index.ages[0] >= 0 else ("biomass", range(0))
        fleets.append(Fleet(survey.name, *kind, survey.timing, survey.index.years[-1]))
    observed = np.full((len(years), len(series), len(ages)), np.nan)
    for fleet, each in enumerate(series):
        columns = np.maximum(np.subtract(each.ages, ages[0]), 0)
        observed[np.subtract(each.years, years[0])[:, None], fleet, columns] = each.values
    *biology, catch_weight = (
        read_matrix(folder / f"{name}.dat").on(years, ages)
        for name in ("nm", "mo", "sw", "pm", "pf", "cw")
    )
    data = Data(years, ages, tuple(fleets), observed, *biology, catch_weight[:, None])
    path = answers(folder, variant) / "model.cfg"
    return data, configure(data, _options(path.read_text()) if path.exists() else {})


def answers(folder, variant=None):
    return folder / "variants" / variant if variant else folder


def _options(text):
    options = {}
    for block in re.sub(r"(?m)^#.*", "", text).replace('"', "").split("$")[1:]:
        name, *rows = (line.split() for line in block.replace("NA", "nan").splitlines())
        if name[0] in OPTIONS.values():
            options[name[0]] = [row for row in rows if row]
    return options
