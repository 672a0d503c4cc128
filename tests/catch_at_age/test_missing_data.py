"""What is absent is unknown, and what is left out is named."""

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age import run
from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.analyses.remarks import Remarks
from analysis_py.errors import DataError
from tests.catch_at_age import erie_shaped
from tests.catch_at_age.helpers import account, changed, trajectory

STOCK = erie_shaped.simulate(7)
SETTINGS, TABLES = changed(STOCK.setting_values(), {}), STOCK.tables()
FISHERY = ("harvest", "effort", "harvest_at_age")
YEAR = pl.col("year")
(GEAR,) = SETTINGS.fleets["fleet2"].gear
IS_FLEET_2 = pl.col("gear") == GEAR


def without(rows, names=FISHERY):
    return {**TABLES, **{name: TABLES[name].filter(~rows) for name in names}}


def gathered(tables=TABLES, **changes):
    _, data, remarks = gather(changed(SETTINGS, changes), tables)
    return data, remarks.message() or ""


def test_a_message_is_the_failure_then_warnings_then_notes_a_line_each():
    remarks = Remarks(warnings=["Mend\nthis."], notes=["Know this.", "Know this."])
    assert remarks.message("Why.\nTry.") == "Why.\nTry.\nWarning: Mend this.\nKnow this."
    assert Remarks().message() is None


def test_whole_data_need_no_remark():
    assert gathered()[1] == ""


@pytest.mark.parametrize(("first", "last"), [(1, 6), (43, 48)])
def test_a_fleet_without_rows_at_either_end_goes_on_fishing(first, last):
    results = run(SETTINGS, without(IS_FLEET_2 & YEAR.is_between(first, last)))
    assert account(results)["message"].startswith(
        f"Warning: With no harvest or effort in {first}-{last}, the F of fleet2 is a random walk"
    )
    rates = trajectory(results, "fishing_mortality", "fleet2")["estimate"]
    assert len(rates) == 48
    assert rates[first - 1 : last].min() > rates.median() / 4


def test_a_fleets_years_say_that_it_had_not_begun():
    tables = without(IS_FLEET_2 & (YEAR <= 6))
    data, message = gathered(tables, fleets={"fleet2": {"years": {"first": 7}}})
    assert not data.fleets[1].is_open[:6].any()
    assert message == ""


def test_a_fleet_with_no_rows_in_the_years_fitted_is_refused():
    with pytest.raises(DataError, match="'fleet2' has no harvest or effort in 1-30"):
        gathered(without(IS_FLEET_2 & (YEAR <= 30)), years={"last": 30})


@pytest.mark.parametrize("table", ["harvest", "harvest_at_age"])
@pytest.mark.parametrize(("first", "last"), [(1, 6), (20, 22), (43, 48)])
def test_a_gear_without_rows_makes_its_fleets_total_unknown(first, last, table):
    tables = without(IS_FLEET_2 & YEAR.is_between(first, last))
    if table == "harvest_at_age":
        tables["harvest"] = tables["harvest"].clear()
    both = {"gear": [*SETTINGS.fleets["fleet1"].gear, GEAR], "effort": None, "catchability": None}
    data, message = gathered(tables, fleets={"fleet1": both, "fleet2": None})
    unknown = np.isnan(data.fleets[0].landings.total[:48])
    assert (np.flatnonzero(unknown) + 1).tolist() == list(range(first, last + 1))
    assert f"{GEAR} in {first}-{last}, so its whole harvest then is not known" in message


def test_an_empty_value_does_not_close_a_part_as_a_zero_does():
    both = {"gear": [*SETTINGS.fleets["fleet1"].gear, GEAR], "effort": None, "catchability": None}
    for value, is_unknown in ((None, True), (0.0, False)):
        tables = without(IS_FLEET_2 & (YEAR > 40))
        tables["harvest"] = tables["harvest"].with_columns(
            harvest_fish=pl.when(IS_FLEET_2, year=40).then(value).otherwise("harvest_fish")
        )
        data, _ = gathered(tables, fleets={"fleet1": both, "fleet2": None})
        assert np.isnan(data.fleets[0].landings.total[44]) == is_unknown


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"years": {"first": 5}}, "Left out in 1-4, beyond the years of the fit: harvest, effort"),
        ({"years": {"last": 40}}, "in 42-48, beyond the years of the fit: survey_index"),
        (
            {"years": {"last": 40}},
            "in 43-48, beyond the years of the fit: survey_index of recruits",
        ),
        ({"surveys": {"survey3": None}}, "as no survey or index names them: survey3."),
        ({"fleets": {"fleet2": None}}, "of the harvest: give them a fleet."),
        ({"fleets": {"fleet2": {"years": {"last": 40}}}}, "Warning: Left out in 41-48, when the"),
        (
            {"fleets": {"fleet2": {"effort": None, "catchability": None}}},
            "for want of a setting: effort of fleet2.",
        ),
        ({"surveys": {"survey1": {"index": {"lambda": 0}}}}, "of 0: survey_index of survey1."),
        (
            {"fleets": {"fleet1": {"composition": {"sample_size": {1: 0, 9: 50}}}}},
            "in 1-8, as incomplete or with a sample size of 0: harvest_at_age of fleet1.",
        ),
    ],
)
def test_what_the_settings_leave_out_is_named(changes, expected):
    assert expected in gathered(**changes)[1]


def test_effort_that_waits_for_its_harvest_is_warned_of():
    _, message = gathered(without(YEAR == 48, ["harvest", "harvest_at_age"]))
    assert message.startswith("Warning: Left out in 48, until those years have harvest: effort of")


def test_a_harvest_that_is_inferred_from_effort_is_named():
    _, message = gathered(without(IS_FLEET_2 & (YEAR == 9), ["harvest", "harvest_at_age"]))
    assert message == "With no harvest in 9, the F of fleet2 follows effort there."
