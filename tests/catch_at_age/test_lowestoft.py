import numpy as np
import polars as pl
import pytest

from analysis_py.errors import DataError
from analysis_py.readers.lowestoft import import_lowestoft
from tests.catch_at_age import erie_shaped
from tests.catch_at_age.helpers import account, assess_import, trajectory

STOCK = erie_shaped.simulate(5, years=22, fleets=1, surveys=2)


def test_cod_follows_sams_spawning_biomass(reference_data, tmp_path):
    folder = reference_data / "sam_north_sea_cod"
    results = assess_import(import_lowestoft(folder), tmp_path, retrospective_peels=2)
    theirs = pl.read_csv(folder / "estimates.csv").filter(quantity="ssb")
    both = trajectory(results, "spawning_biomass").join(theirs, on="year")
    assert both.height == 53
    assert np.corrcoef(both["estimate"].log(), both["estimate_right"].log())[0, 1] > 0.9
    assert 0.8 < (both["estimate"] / both["estimate_right"]).median() < 1.25
    assert results["catch_at_age_retrospective"]["converged"].all()


def at_age(series):
    rows = STOCK.observations.filter(series=series)
    return rows.select(erie_shaped.PROPORTIONS).to_numpy() * rows["total"].to_numpy()[:, None] * 1e3


def lines(rows):
    return "".join(" ".join(f"{value:.8g}" for value in row) + "\n" for row in np.atleast_2d(rows))


def matrix(code, rows):
    return f"Simulated\n1 2\n2001 2022\n1 6\n{code}\n{lines(rows)}"


def tuning(name, first_age, last_age, timing, rows):
    head = f"{name}\n2001 2022\n1 1 {timing - 0.1:g} {timing + 0.1:g}\n{first_age} {last_age}\n"
    effort = np.linspace(1, 4, 22)[:, None]
    return head + lines(np.hstack([effort, rows * effort]))


def files():
    """Every shape code, a missing cell and year, and surveys of odd kinds with odd names."""
    catch = at_age("fleet1")
    catch[4], catch[9, 0] = -1, -1
    young = np.append(STOCK.recruit_index[1:], 60)[:, None]
    return {
        "cn.dat": matrix(1, catch),
        "sw.dat": matrix(2, erie_shaped.WEIGHT),
        "mo.dat": matrix(2, erie_shaped.MATURITY),
        "nm.dat": matrix(3, [0.4]),
        "pf.dat": matrix(5, np.full((22, 1), 0.1)),
        "pm.dat": matrix(3, [0.25]),
        "survey.dat": "Surveys\n666\n"
        + tuning("1st quarter", 1, 6, 0.4, at_age("survey1"))
        + tuning("# Twos", 2, 2, 0.8, at_age("survey2")[:, 1:2])
        + tuning("Larvae", 0, 0, 0.5, young)
        + tuning("Eggs", -1, -1, 0.1, STOCK.true_spawning_biomass[:, None]),
    }


def imported(folder, given):
    (folder / "perch").mkdir(parents=True)
    for name, text in given.items():
        (folder / "perch" / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return import_lowestoft(folder / "perch")


def test_a_simulated_stock_is_recovered_with_the_default_settings(tmp_path):
    tables, settings = imported(tmp_path, files())
    assert list(settings["surveys"]) == ["survey_1st_quarter", "twos", "eggs"]
    assert list(settings["recruit_indices"]) == ["larvae_age_0"]
    results = assess_import((tables, settings), tmp_path / "data")
    assert "no harvest or effort in 2005, 2010" in account(results)["message"]

    def by_age(label):
        rows = results["estimates"].filter(
            pl.col("age").is_not_null(), pl.col("year") < 2023, label=label
        )
        return rows["estimate"].to_numpy().reshape(22, 6)

    spawners = by_age("abundance") * np.exp(-0.25 * 0.4 - 0.1 * by_age("fishing_mortality"))
    fecundity = erie_shaped.WEIGHT * erie_shaped.MATURITY
    assert trajectory(results, "spawning_biomass")["estimate"].to_numpy() == pytest.approx(
        spawners @ fecundity
    )
    errors = np.log(by_age("abundance") @ fecundity / (1e3 * STOCK.true_spawning_biomass))
    assert np.abs(errors).mean() < 0.15


RESAVED = {
    "tabs and blank lines": lambda name, text: (
        name,
        text.replace(" ", "\t").replace("\n", "\t\n\n "),
    ),
    "Windows": lambda name, text: (name.upper(), text.replace("\n", "\r\n").encode("utf-16")),
    "commas": lambda name, text: (name, text if name == "survey.dat" else text.replace(" ", ", ")),
    "no title": lambda name, text: (name, text[text.index("\n") :]),
    "a trailer": lambda name, text: (name, text + "#' @weight\n# system('never run')\n"),
    "extra columns": lambda name, text: (
        name,
        text if name == "survey.dat" else text.replace("\n", " 7\n"),
    ),
    "the one row for every year": lambda name, text: (
        name,
        text + lines(erie_shaped.MATURITY) * 21 * (name == "mo.dat"),
    ),
    "any name for the surveys": lambda name, text: (name.replace("survey", "PER4idx_2022"), text),
    "a prefix": lambda name, text: (f"per4{name}".replace(".dat", ".txt"), text),
    "the VPA suite's names": lambda name, text: (
        {"cn.dat": "CANUM", "sw.dat": "per_west.txt", "survey.dat": "fleet.txt"}.get(name, name),
        text,
    ),
}


@pytest.mark.parametrize("habit", RESAVED)
def test_files_as_people_save_them_read_the_same(habit, tmp_path):
    tables, settings = imported(tmp_path / "clean", files())
    again, same = imported(
        tmp_path / "other", dict(RESAVED[habit](*each) for each in files().items())
    )
    assert same == settings
    assert all(again[name].equals(table) for name, table in tables.items())


def indexed(**more):
    """Under names that say nothing, with an index file and each file's type code."""
    given = files()
    by_type = {2: "cn", 4: "sw", 5: "nm", 6: "mo", 7: "pf", 8: "pm"}
    texts = {code: given[f"{name}.dat"] for code, name in by_type.items()}
    texts |= {int(name.removeprefix("type_")): text for name, text in more.items()}
    named = {f"p{n}.dat": text.replace("\n1 2\n", f"\n1 {n}\n", 1) for n, text in texts.items()}
    listed = "".join(f"C:\\VPA\\{name.upper()}\n" for name in named)
    return {**named, "p.ind": f"Perch\n1\n{listed}****\n", "nets.dat": given["survey.dat"]}


@pytest.mark.parametrize(
    "more",
    [
        {},
        {
            "type_2": matrix(3, [5]),
            "type_22": matrix(3, [1]),
            "type_25": files()["cn.dat"],
        },
    ],
    ids=["catch", "landings, discards and catch"],
)
def test_an_index_file_says_which_file_is_which(more, tmp_path):
    tables, settings = imported(tmp_path / "clean", files())
    again, same = imported(tmp_path / "other", {**indexed(**more), "old_cn.dat": matrix(3, [9])})
    assert same == settings
    assert all(again[name].equals(table) for name, table in tables.items())


def test_discards_apart_from_the_catch_are_not_dropped(tmp_path):
    with pytest.raises(DataError, match=r"p22\.dat: discards apart from the landings in p2\.dat"):
        imported(tmp_path, indexed(type_22=matrix(3, [1])))


def test_a_zero_for_an_old_age_that_was_not_weighed_is_missing(tmp_path):
    weights = np.tile(erie_shaped.WEIGHT, (22, 1))
    weights[:3, 0] = weights[:3, 5] = 0
    tables, _ = imported(tmp_path, {**files(), "sw.dat": matrix(1, weights)})
    first = tables["biology_at_age"].filter(pl.col("applies_to").is_null(), year=2001)
    assert first.sort("age")["weight_kg"].to_list() == pytest.approx([0, *erie_shaped.WEIGHT[1:5]])


@pytest.mark.parametrize("years", [12, 22])
def test_an_age_missing_for_many_years_does_not_lose_their_catch(years, tmp_path):
    catch = at_age("fleet1")
    catch[:years, 0] = -1
    tables, settings = imported(tmp_path, {**files(), "cn.dat": matrix(1, catch)})
    selectivity = settings["fleets"]["catch"]["selectivity"]
    if years == 22:
        assert selectivity["values"][1] == 0
        assert "catch at age 1 is missing in every year" in settings["caveat"]
    else:
        assert not selectivity["changes"]
    results = assess_import((tables, settings), tmp_path / "data")
    assert "no harvest" not in (account(results)["message"] or "")
    numbers = results["estimates"].filter(
        pl.col("age").is_not_null(), pl.col("year") < 2023, label="abundance"
    )
    spawners = numbers["estimate"].to_numpy().reshape(22, 6) @ (
        erie_shaped.WEIGHT * erie_shaped.MATURITY
    )
    assert np.abs(np.log(spawners / (1e3 * STOCK.true_spawning_biomass))).mean() < 0.15


def test_what_the_files_leave_in_doubt_is_said(tmp_path, caplog):
    given = {**files(), "survey.dat": files()["survey.dat"].replace("666", "103", 1)}
    del given["pm.dat"]
    _, settings = imported(tmp_path, given)
    assert "announces 3 of its 4 fleets, but all are used. To leave out Eggs" in caplog.text
    assert "no natural mortality comes before spawning" in settings["caveat"]


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("cn.dat", None, "no file of catch numbers"),
        ("cn.dat", lambda text: text.replace("2022", "2023", 1), "ends where the row for 2023"),
        ("cn.dat", lambda text: text.replace("2022", "2021", 1), "line 27: this row is one more"),
        ("cn.dat", lambda text: text.replace("1 6\n", "1 7\n"), "line 6: .* needs 7 numbers"),
        ("nm.dat", lambda text: text + "0.4\n0.5\n", "line 8: this row is one more"),
        ("sw.dat", lambda text: text.replace(".", ","), "line 6: '0,06' is not a number"),
        ("nm.dat", lambda text: text.replace(".", ","), "line 6: '0,4' is not a number"),
        ("sw.dat", lambda text: text.replace("1 6\n", "2 6\n"), "lacks some of the catch's ages"),
        ("nm.dat", lambda text: text.replace("\n3\n", "\n4\n"), "shape code 4 is not supported"),
        ("mo.dat", lambda text: text.replace("0.3", "30"), "has 30, but must hold proportions"),
        ("survey.dat", lambda text: text.replace("2022", "2021", 1), "too many rows"),
        ("survey.dat", lambda text: text.replace("0.3 0.5", "3 5"), "line 5: the timing 3 to 5"),
    ],
)
def test_a_damaged_file_says_where(name, damage, message, tmp_path):
    given = files()
    text = given.pop(name)
    with pytest.raises(DataError, match=message):
        imported(tmp_path, {**given, name: damage(text)} if damage else given)
