import pytest

from analysis_py.errors import DataError
from analysis_py.readers.settings_file import load_settings, shipped_settings

WALLEYE = "extends: erie_walleye_scaa\n"


def load(tmp_path, text, name="mine.yml", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding=encoding)
    return load_settings(tmp_path / name)


def test_shipped_settings_survive_the_trip_through_the_warehouse():
    shipped = shipped_settings()
    assert "erie_walleye_scaa" in {each.assessment_id for each in shipped}
    for each in shipped:
        text = each.model_dump_json(exclude_unset=True, by_alias=True)
        assert type(each).model_validate_json(text) == each


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_changes_only_what_it_names(tmp_path, encoding):
    mine = load(tmp_path, WALLEYE + "caveat: données\n", encoding=encoding)
    (base,) = (each for each in shipped_settings() if each.assessment_id == "erie_walleye_scaa")
    assert mine == base.model_copy(update={"assessment_id": "mine", "caveat": "données"})


def test_a_file_may_extend_the_shipped_one_that_it_replaces(tmp_path):
    assert load(tmp_path, WALLEYE, "erie_walleye_scaa.yml").stock_id == "erie_walleye"


def test_no_break_spaces_are_spaces(tmp_path):
    assert load(tmp_path, WALLEYE + "caveat:\N{NO-BREAK SPACE}mine\n").caveat == "mine"


def test_ontario_is_not_a_truth_value(tmp_path):
    assert load(tmp_path, WALLEYE + "caveat: ON\n").caveat == "ON"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (WALLEYE + "indicativ: true\n", "line 2: there is no setting 'indicativ'.*'indicative'"),
        (WALLEYE + "indicative: 7\n", "line 2: 'indicative' is 7"),
        (WALLEYE + "caveat: a\ncaveat: b\n", "line 3: 'caveat' is set twice"),
        (WALLEYE + "\tcaveat: a\n", "line 2: not valid YAML"),
        ("extends: erie_waleye_scaa\n", "Did you mean 'erie_walleye_scaa'"),
        ("extends: mine\n", "no assessment 'mine' to extend"),
        ("model: catch_at_ages\n", "Did you mean 'catch_at_age'"),
        ("model: life_history\n", "'stock_id' is missing"),
        ("", "expected settings"),
        ("a: &loop [*loop]\n", "with each alias"),
    ],
)
def test_a_mistake_is_named_with_its_place(tmp_path, text, said):
    with pytest.raises(DataError, match=f"mine.yml.*{said}"):
        load(tmp_path, text)
