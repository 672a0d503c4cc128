"""SAM's files, through `percid import sam` and the assessment that `percid assess` runs."""

import shutil

import polars as pl
import pytest

from analysis_py.errors import DataError
from analysis_py.readers.sam import import_sam
from tests.catch_at_age.helpers import account, assess_import, trajectory
from tests.state_space.lowestoft_stock import CONFIG, files

LABELS = {
    "ssb": "spawning_biomass",
    "recruits": "recruitment",
    "fbar": "fishing_mortality",
    "total_biomass": "biomass",
}


def assert_is_sams(results, answers):
    fit = dict(pl.read_csv(answers / "fit.csv").rows())
    convergence = results["catch_at_age_convergence"].row(0, named=True)
    assert convergence["negative_log_likelihood"] == pytest.approx(fit["objective"], abs=1e-6)
    assert convergence["parameters"] == fit["parameters"]
    for quantity, label in LABELS.items():
        theirs = pl.read_csv(answers / "estimates.csv").filter(quantity=quantity).sort("year")
        ours = trajectory(results, label)
        assert ours["year"].to_list() == theirs["year"].to_list()
        assert ours["estimate"].to_numpy() == pytest.approx(theirs["estimate"], rel=1e-5)
        assert (ours["sd"] / ours["estimate"]).to_numpy() == pytest.approx(
            theirs["sd_log"], rel=5e-3
        )


@pytest.mark.parametrize("stock", ["cod", "mackerel", "haddock"])
def test_a_stock_has_sams_estimates_and_rho(reference_data, tmp_path, stock):
    folder = reference_data / f"sam_fit_{stock}"
    rhos = pl.read_csv(folder / "mohn_rho.csv")
    results = assess_import(import_sam(folder), tmp_path, retrospective_peels=rhos["peels"][0])
    assert_is_sams(results, folder)
    for quantity, _, rho in rhos.rows():
        ours = trajectory(results, f"mohn_rho_{LABELS[quantity]}")["estimate"][0]
        assert ours == pytest.approx(rho, abs=1e-5)


@pytest.mark.parametrize(
    "variant",
    [
        *("cod/correlated_errors", "cod/equal_f_correlation", "cod/independent_f"),
        *("cod/no_plus_group", "cod/survey_plus_group", "mackerel/unfished_age_0"),
        *("haddock/ricker", "haddock/beverton_holt"),
    ],
)
def test_a_variant_has_sams_estimates(reference_data, tmp_path, variant):
    answers = reference_data / f"sam_fit_{variant.replace('/', '/variants/')}"
    imported = import_sam(answers.parent.parent, answers / "model.cfg")
    assert_is_sams(assess_import(imported, tmp_path), answers)


def test_a_curve_that_the_data_do_not_show_is_refused(reference_data, tmp_path):
    folder = reference_data / "sam_fit_cod"
    imported = import_sam(folder, folder / "variants/ricker_unidentified/model.cfg")
    results = assess_import(imported, tmp_path)
    assert results["estimates"].is_empty()
    assert "stock_recruit_crowding" in account(results)["message"]
    assert "use 'recruitment: random_walk'" in account(results)["message"]


def test_cod_has_sams_hindcasts(reference_data, tmp_path):
    folder = reference_data / "sam_fit_cod"
    review = {"one_step_residuals": False, "leave_out": False, "self_tests": 0}
    results = assess_import(import_sam(folder), tmp_path, review=review)
    ours, theirs = results["catch_at_age_hindcasts"], pl.read_csv(folder / "hindcast.csv")
    logs = ["year", "age", "log_observed", "log_predicted", "log_previous"]
    assert ours[logs].to_numpy() == pytest.approx(theirs[logs].to_numpy(), abs=1e-5)
    mase = results["estimates"].filter(label="hindcast_mase")["estimate"]
    assert mase.to_numpy() == pytest.approx(pl.read_csv(folder / "mase.csv")["mase"], abs=1e-5)


def imported(folder, changes):
    folder = folder / "perch"
    shutil.rmtree(folder, ignore_errors=True)
    for name, text in (files() | changes).items():
        if text is not None:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return import_sam(folder)


def test_without_a_configuration_it_takes_sams_defaults_and_says_so(tmp_path, caplog):
    _, settings = imported(tmp_path, {})
    assert "no model.cfg, so the settings are SAM's defaults" in caplog.text
    assert "SAM's defaults" in settings["caveat"]
    assert settings["fleets"]["catch"]["f_groups"] == [2, 3, 4, 5, 6]
    assert settings["surveys"]["young"] == {
        "timing": pytest.approx(0.2),
        "catchability_groups": [2, 3],
        "sd_groups": [2],
    }


def test_a_configuration_reads_the_same_however_it_was_saved(tmp_path):
    expected = imported(tmp_path, {"model.cfg": CONFIG})[1]
    assert expected["surveys"]["late"]["sd_groups"] == {3: "shared_1", 5: "own"}
    assert expected["surveys"]["young"]["sd_groups"] == {2: "shared_1"}
    older = CONFIG.replace("1 1 0", "1").partition("$fracMixF")[0]
    for saved in (
        {"model.cfg": ("\ufeff" + CONFIG.replace("\n", " \t\r\n")).encode()},
        {"Model.cfg.txt": CONFIG.replace("\n$", " # why\n\n$").replace('"', "").encode("utf-16")},
        {"conf/model.cfg": older},
        {"conf/model.cfg": CONFIG, **dict.fromkeys(files())}
        | {f"data/{name}": text for name, text in files().items()},
    ):
        assert imported(tmp_path, saved)[1] == expected


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("$corFlag\n2", "$corFlag\n3", r"line 12: \$corFlag 3 is not implemented"),
        ("Code\n0", "Code\n61", r"\$stockRecruitmentModelCode 61 is not implemented"),
        ('"LN" "LN"', '"ALN" "LN"', r"\$obsLikelihoodFlag asks for"),
        ("$fracMixF\n0", "$fracMixF\n0.05", r"\$fracMixF asks for heavy tails"),
        ("$keyXtraSd", "$keyXtraSd\n1 1990 2 0", r"\$keyXtraSd asks for"),
        ("Link\n-1", "Link\n0", r"\$predVarObsLink asks for"),
        ("$matureModel\n0", "$matureModel\n1", r"\$matureModel asks for"),
        ("$corFlag", "$corflag", r"\$corflag is no option.*Did you mean 'corFlag'"),
        ("$fracMixF", "$corFlag", r"\$corFlag is given again on line"),
        ("$maxAge\n7", "$maxAge\n8", r"\$maxAge must be 7"),
        ("$fbarRange\n3 5", "$fbarRange\n3 9", r"\$fbarRange must be a range"),
        ("$fbarRange\n3 5", "$fbarRange\n3-5", "'3-5', which is not a number"),
        (" 1  1  1 -1 -1 -1\n", "", "(?s)must have 3 by 6 values, not 2 by 6.*catch, late, young"),
        ("Years\n0", "Years\n2", r"\$noScaledYears must be 0"),
        ("$minAge\n", "", "a name such as .minAge should come first"),
    ],
)
def test_what_is_not_implemented_or_is_wrong_is_refused_by_name(tmp_path, old, new, said):
    assert old in CONFIG
    with pytest.raises(DataError, match=said):
        imported(tmp_path, {"model.cfg": CONFIG.replace(old, new, 1)})


def test_weights_in_a_trailer_are_refused(tmp_path):
    weighed = files()["survey.dat"] + "#' @weight\n#' matrix(2, 3, 3)\n"
    with pytest.raises(DataError, match=r"survey\.dat: its attribute @weight"):
        imported(tmp_path, {"survey.dat": weighed})


def test_surveys_before_the_catch_and_of_younger_fish_are_fitted(tmp_path):
    """The catch starts at age 3 and a year late, and ends two years before a survey."""
    _, _, _, _, _, *rows = files()["cn.dat"].splitlines()
    cut = "\n".join(row.partition(" ")[2] for row in rows[1:-1])
    given = imported(tmp_path, {"cn.dat": f"Cut\n1 2\n1981 2007\n3 7\n1\n{cut}\n"})
    assert given[1]["fleets"]["catch"]["f_groups"][2] == "none"
    message = account(assess_import(given, tmp_path / "from_the_survey"))["message"]
    assert "Begin in a year that has the harvest of every age" in message
    assert "no harvest at age in 1980, 2008" in message
    results = assess_import(given, tmp_path / "data", years={"first": 1981})
    assert trajectory(results, "recruitment")["year"].to_list() == list(range(1981, 2010))
    assert "no harvest at age in 2008" in account(results)["message"]
    assert "With no harvest" not in account(results)["message"]
    assert set(results["estimates"].filter(label="fishing_mortality", age=2)["estimate"]) == {0}
