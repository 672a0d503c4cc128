from analysis_py.analyses.assessments import plan_assessments
from analysis_py.readers.folder import load_folder, shipped_tables
from analysis_py.readers.settings_file import shipped_settings
from analysis_py.schemas import INPUTS, table_of


def own_tables(year, unit=1):
    row = {"species": "walleye", "lake": "erie", "year": year, "management_unit": unit}
    harvest = table_of([row], INPUTS["harvest"].columns)
    return {**load_folder(None).tables, **shipped_tables(), "harvest": harvest}


def marked(year, unit=1, *, is_simulated):
    tables = own_tables(year, unit)
    planned = plan_assessments(shipped_settings(), [], tables, is_simulated=is_simulated)
    return {each.assessment_id for each in planned if each.simulated}


def test_simulated_rows_mark_only_the_assessments_that_they_can_feed():
    assert marked(2026, is_simulated=True) == {"erie_walleye_scaa"}
    assert marked(2000, is_simulated=True) == {"erie_walleye_scaa", "erie_walleye_schaefer"}
    assert marked(2000, unit=4, is_simulated=True) == set()
    assert marked(2000, is_simulated=False) == set()


def test_a_users_assessment_replaces_the_shipped_one_of_its_name():
    shipped = shipped_settings()
    mine = shipped[0].model_copy(update={"caveat": "mine"})
    planned = plan_assessments(shipped, [mine], own_tables(2026), is_simulated=False)
    assert planned == [mine, *shipped[1:]]
