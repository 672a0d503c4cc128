import re
from pathlib import Path

import pytest

from analysis_py.errors import DataError
from analysis_py.readers.settings_file import SHIPPED, load_settings
from analysis_py.settings.catch_at_age import Settings

MANUAL = Path(__file__).parents[2] / "docs" / "catch-at-age.md"
YAML = r"(?s)```yaml\n(.*?)```"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fleets: {ohio_sport: {harvest: {lamda: 2}}}", "line 2: .* Did you mean 'lambda'"),
        ("fleets: {ohio_sport: {harvest: {sd: -1}}}", "greater than or equal to 0"),
        (
            "fleets: {ohio_sport: {selectivity: {age_50: 2}}}",
            "age_50 cannot be used with the form by_age",
        ),
        (
            "fleets: {ohio_sport: {selectivity: {values: {21: 1}}}}",
            "age 21, outside the model's 1 to 20",
        ),
        ("fleets: {ohio_sport: {selectivity: {values: {2: free}}}}", "give a number to fix it"),
        ("fleets: {ohio_sport: {catchability: {form: blocks}}}", "blocks needs changes"),
        ("fleets: {ohio_sport: {fishing_mortality: {constant: true}}}", "in a fleet with effort"),
        (
            "fleets: {ohio_sport: {composition: {sd: 0.2}}}",
            "sd cannot be used with the multinomial",
        ),
        (
            "fleets: {trap: {catchability: {form: random_walk}}}",
            "catchability cannot be used .* without effort",
        ),
        ("surveys: {nets: {selectivity: {same_as: ohio}}}", "same_as is 'ohio'"),
        ("surveys: {nets: {selectivity: {same_as: nets}}}", "same_as is 'nets'"),
        ("surveys: {ohio_sport: {}}", "'ohio_sport' names two things"),
        ("ages: {first: 20}", "must be older than first"),
        ("spawning_time: [0.1, 0.2]", "one for each of the 20 ages"),
        ("recruitment: {sd: estimated}", "give a number, or 'estimate'"),
        ("recruitment: {sd: {1990: estimate}}", "cannot be given by year"),
        ("recruitment: {sd: .inf}", "finite"),
        ("recruitment: {correlation: 1}", "less than 1"),
        ("recruitment: {sd: estimate, lambda: 0}", "needs deviations, and a lambda of 1"),
        ("recruitment: {sd: estimate, lambda: 2}", "its lambda must be 1"),
        ("recruitment: {sum_to_zero: true}\nsurvival: {}", "sum_to_zero must be false .* survival"),
        ("random_effects: true\niterate_lambdas: true", "iterate_lambdas must be false"),
        ("fleets: {ohio_sport: {harvest: {sd: estimate}}}", "F would follow the harvest"),
        ("fleets: {ohio_sport: {fishing_mortality: {step_sd: estimate}}}", "not step_sd"),
        (
            "fleets: {ohio_sport: {composition: {likelihood: logistic_normal, sd: 0.2}}}",
            "estimates its own weight",
        ),
        (
            "surveys: {nets: {selectivity: {form: double_logistic, deviations: {}}}}",
            "deviations cannot be used with the form double_logistic",
        ),
        (
            "surveys: {nets: {selectivity: {same_as: ohio_sport, deviations: {}}}}",
            "deviations need a curve of its own",
        ),
        (
            "peterson_reilly: {}\nrecruit_indices: {west_basin_trawl_age0: {sd: estimate}}",
            "peterson_reilly fits one index",
        ),
        ("sensitivities: {loose: {recruitment: {sdd: 2}}}", "sensitivity 'loose', recruitment.sdd"),
    ],
)
def test_a_setting_that_would_be_ignored_or_makes_no_sense_is_refused(text, message, tmp_path):
    (tmp_path / "mine.yml").write_text(f"extends: erie_walleye_scaa\n{text}\n")
    with pytest.raises(DataError, match=message):
        load_settings(tmp_path / "mine.yml")


def test_settings_survive_the_trip_through_the_warehouse():
    settings = load_settings(SHIPPED / "erie_walleye_scaa.yml")
    again = Settings.model_validate_json(
        settings.model_dump_json(exclude_unset=True, by_alias=True)
    )
    assert again.model_dump() == settings.model_dump()


def test_the_manual_names_every_setting_and_its_examples_load(tmp_path):
    text = MANUAL.read_text() + MANUAL.with_name("random-effects.md").read_text()
    evaluation = MANUAL.with_name("evaluation.md").read_text()
    schema = Settings.model_json_schema()
    names = {name for part in (schema, *schema["$defs"].values()) for name in part["properties"]}
    as_code = re.findall(r"`([^`\n]+)`", text + evaluation) + re.findall(YAML, evaluation)
    words = set(re.findall(r"\w+", " ".join(as_code)))
    assert names - words == set()
    examples = re.findall(YAML, text)
    assert examples
    for example in examples:
        (tmp_path / "example.yml").write_text(example)
        assert load_settings(tmp_path / "example.yml").model == "catch_at_age"
