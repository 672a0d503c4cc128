"""A standard error keeps to its value's unit, and one out of scale is doubted."""

import pytest

from analysis_py.units import KG_PER_LB


def harvest(headings, cells):
    return f"species,lake,year,management_unit,{headings}\nwalleye,erie,2025,1,{cells}"


@pytest.mark.parametrize(("unit", "kg"), [("lb", KG_PER_LB), ("tonnes", 1000)])
def test_an_error_has_the_unit_of_its_heading(load, unit, kg):
    folder = load(harvest=harvest(f"harvest_{unit},Harvest {unit} (SE)", "1000,100"))
    assert folder.tables["harvest"]["harvest_kg_se"].item() == pytest.approx(100 * kg)
    assert folder.warnings == ()
    mixed = load(harvest=harvest(f"harvest_{unit},harvest_kg_se", "1000,100"))
    assert "'harvest_kg_se' is read in the unit of harvest_kg" in mixed.warnings[0]


@pytest.mark.parametrize(("own_scale", "error"), [("", 90_000), (", harvest_fish_se: 10", 900)])
def test_an_error_is_scaled_as_its_value_unless_it_has_a_scale(load, own_scale, error):
    mapping = f"files: {{x.csv: {{table: harvest, scale: {{harvest_fish: 1000{own_scale}}}}}}}"
    files = {"mapping.yml": mapping, "x.csv": harvest("harvest_fish,harvest_fish_se", "800,90")}
    assert load(files).tables["harvest"]["harvest_fish_se"].item() == error


@pytest.mark.parametrize("error", [0.12, 90, 8.1e9], ids=["cv", "thousands", "variance"])
def test_an_error_out_of_scale_warns_until_it_is_confirmed(load, error):
    rows = harvest("harvest_fish,harvest_fish_se", f"800000,{error}")
    (warning,) = load(harvest=rows).warnings
    assert "row 2: harvest_fish_se" in warning
    line = warning.rpartition("confirmed.csv: ")[2].removesuffix(")")
    assert load(harvest=rows, confirmed=f"subject,value\n{line}").warnings == ()


def test_a_rare_age_may_have_a_large_error(load):
    ages = harvest("age,harvest_fish,harvest_fish_se", "2,9000,800\nwalleye,erie,2025,1,3,4,30")
    assert load(harvest_at_age=ages).warnings == ()


def test_an_error_without_its_value_and_a_cv_in_percent_are_named(load):
    (warning,) = load(harvest=harvest("harvest_kg,harvest_fish_se", "800,90")).warnings
    assert "harvest_fish_se is not used" in warning
    (warning,) = load(survey_index="species,series,year,value,cv\nwalleye,x,2025,4,25").warnings
    assert "the cv is 25" in warning
