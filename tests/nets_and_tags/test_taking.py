"""A catch-at-age fit that takes M, a selectivity or an index from another assessment."""

import json

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.advice.refit import outlook_of_fit
from analysis_py.analyses.assessments import run_all, run_assessment
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.kind import kind_of
from analysis_py.analyses.state_space.gathering import gathered
from analysis_py.analyses.taking import source_problems, sources_first
from analysis_py.errors import DataError
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder
from tests.nets_and_tags import simulated

STOCK_FILES = {
    path.stem: path.read_text() for path in PROJECT.glob("tests/catch_at_age/cases/closure/*.csv")
}
TAGS = {"model": "tag_recovery", "reporting_rate": 0.5}
NETS = {"model": "gill_net_selectivity", "curve": "lognormal", "commercial": {"mesh_mm": 89}}
FIT = {
    "model": "catch_at_age",
    "ages": {"first": 1, "last": 6},
    "fleets": {"nets_fleet": {"gear": "gill_net"}},
    "surveys": {"nets": {"selectivity": {"form": "logistic"}}},
}
TAKES_M = FIT | {"natural_mortality_from": "tags"}


@pytest.fixture
def loaded(folder_of):
    def load(**files):
        tags = simulated.tags(np.random.default_rng(1))
        folder = load_folder(folder_of(**STOCK_FILES | tags | files))
        return {each.assessment_id: each for each in folder.settings}, folder.tables

    return load


def test_m_from_tags_reaches_the_fit_and_its_advice_past_the_cache(loaded):
    found = []
    for rate in (0.4, 0.5):
        settings, tables = loaded(
            fit=TAKES_M, tags=TAGS | {"reporting_rate": rate, "simulated": True}
        )
        tags, fit = run_all(settings.values(), tables)
        m = tags["estimates"].filter(label="natural_mortality")["estimate"].item()
        account = fit["assessments"].row(0, named=True)
        assert f"M is {m:.3f}, from the assessment 'tags'" in account["message"]
        assert account["is_simulated"]
        [assumed] = json.loads(account["assumptions_used"])
        assert (assumed["value"], "'tags'" in assumed["basis"]) == (m, True)
        estimates = pl.concat([tags["estimates"], fit["estimates"]])
        outlook = outlook_of_fit({**tables, **fit, "estimates": estimates}, account)
        np.testing.assert_allclose(outlook.forecast.schedule.natural_mortality, m)
        found.append(outlook.forecast.abundance.sum())
    assert found[0] != pytest.approx(found[1], rel=0.02)


def test_selectivity_and_indices_reach_the_fits_data(loaded):
    given = simulated.netting(np.random.default_rng(1), sets=10, years=(2017, 2018))
    catches = given.pop("fish").with_columns(catch_fish=1, set_share=1)
    taken = {"taken_from": "mesh"}
    fit = FIT | {
        "fleets": {"nets_fleet": {"gear": "gill_net", "selectivity": {"changes": {2010: taken}}}},
        "surveys": {"older": taken | {"ages": {"first": 2}}},
        "recruit_indices": {"yearlings": taken | {"age": 1}},
    }
    settings, tables = loaded(**given, mesh_catches=catches, mesh=NETS, fit=fit)
    estimates = run_assessment(settings["mesh"], tables)["estimates"]
    used, data, remarks = gather(settings["fit"], {**tables, "estimates": estimates})

    values = used.fleets["nets_fleet"].selectivity.changes[2010].values
    selectivity = estimates.filter(label="selectivity_at_age").head(6)
    assert [(age, each.start) for age, each in values.items()] == selectivity[
        "age", "estimate"
    ].rows()
    assert not any(each.estimate for each in values.values())
    stored = type(used).model_validate_json(used.model_dump_json(exclude_unset=True))
    assert stored.fleets == settings["fit"].fleets

    index, year = estimates.filter(label="corrected_index", year=2018), 2018 - data.grid.first_year
    older = data.surveys[0].series
    assert older.total[year] == pytest.approx(index.filter(pl.col("age") > 1)["estimate"].sum())
    assert older.sampling_variance[year] > 0
    assert data.indices[0].values[year] == index.filter(age=1)["estimate"].item()
    assert sum("'mesh'" in note for note in remarks.notes) == 3


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"tag": TAGS}, "names 'tags', which is no assessment that gives .* Did you mean 'tag'"),
        ({"tags": FIT}, "no assessment that gives natural_mortality"),
        ({"tags": TAGS | {"indicative": True}}, "only indicative"),
        (
            {"tags": TAGS, "fit": FIT | {"sensitivities": {"m": {"natural_mortality_from": "x"}}}},
            "names 'x'",
        ),
    ],
)
def test_check_refuses_a_source_that_cannot_serve(loaded, files, said):
    with pytest.raises(DataError, match=f"fit: .*{said}"):
        loaded(**{"fit": TAKES_M} | files)


def test_an_index_of_another_lake_is_refused(loaded):
    settings, tables = loaded(fit=FIT)
    far = tables["stocks"].with_columns(stock_id=pl.lit("far"), lake=pl.lit("erie"))
    nets = kind_of("gill_net_selectivity").settings(assessment_id="mesh", stock_id="far")
    fit = settings["fit"].model_dump(exclude_unset=True) | {
        "surveys": {"n": {"taken_from": "mesh"}}
    }
    stocks = {"stocks": tables["stocks"].vstack(far)}
    [problem] = source_problems(type(settings["fit"])(**fit), [nets], stocks)
    assert "of another lake" in problem


@pytest.mark.parametrize(
    ("tags", "said"),
    [
        ({"reporting_rate": 0.02, "indicative": True}, "whose fit failed"),
        ({"reporting_rate": None}, "gave no natural_mortality above 0"),
        ({"only_with_data": True, "first_year": 2030}, "gave no result"),
    ],
)
def test_a_source_without_an_estimate_stops_the_taker(loaded, tags, said):
    settings, tables = loaded(fit=TAKES_M | {"indicative": True}, tags=TAGS | tags)
    with pytest.raises(DataError, match=f"'natural_mortality_from' names 'tags', .*{said}"):
        run_all(settings.values(), tables)


def test_the_state_space_model_takes_m_too(loaded):
    settings, tables = loaded(
        fit=TAKES_M | {"model": "state_space", "surveys": {"nets": {}}}, tags=TAGS
    )
    assert [each.assessment_id for each in sources_first(settings.values())] == ["tags", "fit"]
    estimates = run_assessment(settings["tags"], tables)["estimates"]
    data, _ = gathered(settings["fit"], {**tables, "estimates": estimates})
    m = estimates.filter(label="natural_mortality")["estimate"].item()
    np.testing.assert_allclose(data.biology.natural_mortality, m)
