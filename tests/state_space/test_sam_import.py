"""Reading SAM's files, and what is refused."""

import shutil

import numpy as np
import pytest

from analysis_py.analyses.state_space.translation import kept_by_peel
from analysis_py.errors import DataError
from analysis_py.readers.sam import import_sam
from tests.catch_at_age.helpers import account, assess_import, trajectory
from tests.state_space.lowestoft_stock import CONFIG, files, prepared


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


def test_a_second_catch_is_refused_and_scripts_are_named(tmp_path):
    with pytest.raises(DataError, match=r"cn_00001\.dat: only one catch"):
        imported(tmp_path, {"cn_00001.dat": files()["cn.dat"]})
    nested = dict.fromkeys(files()) | {f"data/{name}": text for name, text in files().items()}
    _, settings = imported(tmp_path, nested | {"src/datascript.R": "cn <- 2 * cn"})
    assert "scripts in src are not run" in settings["caveat"]


def test_each_series_is_peeled_from_the_last_year_that_its_file_lists(tmp_path):
    """The catch lists an empty last year, and one survey ended long ago."""
    catch = files()["cn.dat"].replace("1980 2008", "1980 2009") + "NA " * 6
    ended = "ended\n1990 1999\n1 1 0.5 0.5\n2 3\n" + "1 20 10\n" * 10
    settings, data = prepared(
        imported(tmp_path, {"cn.dat": catch, "survey.dat": files()["survey.dat"] + ended})
    )
    kept = kept_by_peel(settings, data, 2)[..., 0]
    assert np.max(data.grid.years[:, None] * kept, axis=0).tolist() == [2007, 2007, 2007, 1997]
    earlier = data.until(2004)
    assert not kept_by_peel(settings, earlier, 1)[data.grid.years == 2004, 0].any()
