import math

import pytest

from analysis_py.readers.folder import load_folder
from analysis_py.report.sections import sampling
from analysis_py.report.source import Population, Warehouse
from tests.compatibility.record import INVENTED

SECTIONS = (sampling.harvest_at_age, sampling.age_keys, sampling.indices_by_stratum)


def drawn(panel, shape, *keys):
    items = (item for mark in panel.marks if mark.shape == shape for item in mark.items)
    return [tuple(item[key] for key in keys) for item in items]


def test_the_figures_show_the_samples_results(warehouse):
    tables = load_folder(INVENTED).tables
    with warehouse.cursor() as connection:
        for name in ("harvest_sampling", "age_keys", "survey_strata", "survey_catch_rates"):
            connection.register(name, tables[name])
        connection.register("fct_harvest_at_age", tables["harvest_at_age"])
        population = Population(Warehouse(connection), "walleye", "example")
        harvest, samples, keys, index = (each for topic in SECTIONS for each in topic(population))

    ages = tables["harvest_at_age"].filter(year=2021, age=3).row(0, named=True)
    # The two strata share two landings, and t on one degree of freedom is 12.706.
    log_sd = math.sqrt(math.log1p((ages["harvest_fish_se"] / ages["harvest_fish"]) ** 2))
    top = ages["harvest_fish"] * math.exp(12.7062047 * log_sd)
    assert (3, pytest.approx(top)) in drawn(harvest.panels[0], "rule", "x", "y2")
    assert [row[-1] for row in samples.rows if "spring" in row[0]] == [
        "the samples of walleye example 2021 ON gill net fall"
    ]
    [key] = (panel for panel in keys.panels if panel.title == "Ontario, Gill net, fall, 2021")
    assert drawn(key, "rect", "x", "y2") == [
        pytest.approx(bar, abs=0.01) for bar in [(402, 25), (402, 100), (502, 100)]
    ]
    rates = tables["survey_catch_rates"].filter(species="walleye", level="lake", measure="count")
    assert (2023, rates["arithmetic_mean"].item()) in drawn(index.panels[0], "symbol", "x", "y")


def test_size_trends_leave_out_means_of_few_fish(warehouse):
    with warehouse.cursor() as connection:
        connection.execute("""
            create temporary table size_at_age as
            select 'walleye' as species, 'example' as lake, 'nets' as survey, 'lake' as level,
                null::integer as management_unit, null as sex, 2 as age, *
            from (values (2020, 9, 300, 1.1), (2021, 9, 310, 1.2), (2022, 4, 400, 2))
                as means (year, fish, mean_length_mm, fulton_k)
        """)
        population = Population(Warehouse(connection), "walleye", "example")
        length, condition = sampling.size_trends(population)
    assert drawn(length.panels[0], "line", "x", "y") == [(2020, 300), (2021, 310)]
    assert [float(k) for (k,) in drawn(condition.panels[0], "line", "y")] == [1.1, 1.2]
