import logging

import numpy as np
import polars as pl
import pytest

from analysis_py.analyses.catch_at_age.observations import gather
from analysis_py.errors import DataError
from analysis_py.readers.asap import import_asap
from analysis_py.readers.folder import write_folder
from tests.catch_at_age import asap_in_loops as asap
from tests.catch_at_age.helpers import account, assess_import, read_folder, trajectory

LABELS = {"ssb": "spawning_biomass", "f_report": "fishing_mortality", "recruitment": "recruitment"}


def beside(results, folder, quantity):
    theirs = pl.read_csv(folder / "estimates.csv").filter(quantity=quantity).sort("year")
    ours = trajectory(results, LABELS[quantity])
    assert ours["year"].to_list() == theirs["year"].to_list()
    return ours, theirs


@pytest.fixture(scope="module")
def haddock(reference_data, tmp_path_factory):
    folder = reference_data / "asap_gb_haddock"
    return assess_import(import_asap(folder / "ASAP3.DAT"), tmp_path_factory.mktemp("had")), folder


def test_haddock_has_asaps_estimates_sds_objective_and_sample_sizes(haddock):
    results, folder = haddock
    for quantity in LABELS:
        ours, theirs = beside(results, folder, quantity)
        assert ours["estimate"].to_numpy() == pytest.approx(theirs["estimate"].to_numpy(), 1e-5)
        assert ours["sd"].to_numpy() == pytest.approx(theirs["sd"].to_numpy(), 1e-4)
    scalars = dict(pl.read_csv(folder / "scalars.csv").select("quantity", "estimate").rows())
    parts = results["catch_at_age_likelihood"]
    total = parts["negative_log_likelihood"].sum() + parts["sd_constant"].sum()
    assert total == pytest.approx(scalars["lk.total"], abs=0.005)
    factors = [
        scalars[f"Neff.stage2.mult.{name}"]
        for name in ("catch", "index1", "index2", "index3", "index4")
    ]
    assert results["catch_at_age_weights"][
        "francis_factor"
    ].drop_nulls().to_list() == pytest.approx(factors, 1e-4)


def test_yellowtail_from_the_command_line_has_asaps_estimates_and_rho(
    percid, reference_data, tmp_path
):
    folder, data, out = (
        reference_data / "asap_gb_yellowtail_retro",
        tmp_path / "data",
        tmp_path / "out.csv",
    )
    assert percid("import", "asap", folder / "GBYT.dat", "--out", data).returncode == 0
    done = percid("assess", data, "--retro", 5, "--out", out)
    assert done.returncode == 0, done.stderr
    results = {"estimates": pl.read_csv(out, infer_schema_length=None)}
    rho = dict(
        pl.read_csv(folder / "mohn_rho.csv", infer_schema_length=None)
        .filter(peel="mean")
        .select("quantity", "rho")
        .rows()
    )
    for quantity, label in LABELS.items():
        ours, theirs = beside(results, folder, quantity)
        assert ours["estimate"].to_numpy() == pytest.approx(theirs["estimate"].to_numpy(), 1e-5)
        assert trajectory(results, f"mohn_rho_{label}")["estimate"].item() == pytest.approx(
            rho[quantity], abs=1e-5
        )
    assert set(trajectory(results, "spawning_biomass")["unit"]) == {"weight_as_in_file"}


def test_bluefish_with_two_fleets_is_near_wham(reference_data, tmp_path):
    folder = reference_data / "wham_bluefish_two_fleets"
    ours, theirs = beside(
        assess_import(import_asap(folder / "bluefish_23.dat"), tmp_path), folder, "ssb"
    )
    assert ours["estimate"].to_numpy() == pytest.approx(theirs["estimate"].to_numpy(), 0.002)


def written(stock, folder, text=None):
    path = folder / "invented.dat"
    path.write_text(text or asap.as_text(stock))
    return path


def in_asaps_terms(stock, rows):
    """Rows of the parameters table as the loops take them."""
    values = asap.start_values(stock)
    blocks = {("north", None): "block_0", ("north", 2007): "block_1", ("south", None): "block_2"}
    blocks["spring", None] = "index_0"
    slots = ["age_50", "width", "falling_age_50", "falling_width"]
    fleets, indices = ["north", "south"], ["spring", "autumn", "unused", "seine"]
    for row in rows:
        name, series, value = row["name"], row["series"], row["log_estimate"]
        year = (row["year"] or asap.FIRST_YEAR) - asap.FIRST_YEAR
        if name == "fishing_mortality":
            values["log_f"][fleets.index(series), year:] = value
        elif name == "f_step":
            values["log_f"][fleets.index(series), year:] += value
        elif name == "catchability":
            values["log_q"][indices.index(series), year:] = value
        elif name == "recruitment_deviation" and year < asap.YEARS:
            values["deviations"][year] = value
            values["deviations"][asap.YEARS // 2] -= value
        elif name == "initial_abundance":
            values["log_n"][row["age"] - 2] = value
        elif name == "steepness":
            values["log_h"][0] = value
        elif name.startswith("unfished"):
            values["log_scale"][0] = value
        elif name != "recruitment_deviation":
            slot = row["age"] - 1 if row["age"] else slots.index(name)
            values[blocks[series, row["year"]]][slot] = value
    return values


def with_zero_catches(stock):
    stock.catch[0, 7] = stock.discards[0, 7] = stock.catch[1, 10:13] = 0
    return stock


def with_phases(**phases):
    return {**asap.invent().phases, **phases}


STOCKS = {
    "every feature": lambda: asap.invent(),
    "other options": lambda: asap.invent(
        2, fecundity_option=1, scale_flag=1, scale_start=1200.0, f_weighting=2, n_flag=2
    ),
    "fixed parameters": lambda: asap.invent(
        3, phases=with_phases(f=-1, q=0, q_steps=-1, h=-2, scale=-1)
    ),
    "one F for all years": lambda: asap.invent(4, phases=with_phases(f_steps=-1)),
    "zero catches": lambda: with_zero_catches(asap.invent(5)),
}


@pytest.mark.parametrize("name", STOCKS)
def test_the_fit_is_a_minimum_of_asaps_objective(name, tmp_path):
    stock = STOCKS[name]()
    results = assess_import(import_asap(written(stock, tmp_path)), tmp_path / "data")
    assert account(results)["converged"], account(results)["message"]
    rows = results["catch_at_age_parameters"].to_dicts()
    model = asap.predict(stock, in_asaps_terms(stock, rows))
    for label, expected in {
        "spawning_biomass": model.spawning_biomass,
        "fishing_mortality": model.reported_f,
        "recruitment": model.n[:, 0],
    }.items():
        assert trajectory(results, label)["estimate"].to_numpy() == pytest.approx(expected, 1e-9)

    def shifted(position, step):
        moved = {**rows[position], "log_estimate": rows[position]["log_estimate"] + step}
        changed = [*rows[:position], moved, *rows[position + 1 :]]
        return asap.objective(stock, in_asaps_terms(stock, changed))

    free = [n for n, row in enumerate(rows) if row["status"] == "estimated"]
    slopes = [(shifted(n, 1e-5) - shifted(n, -1e-5)) / 2e-5 for n in free]
    assert np.abs(slopes).max() < 2e-3


@pytest.mark.parametrize(
    ("phase", "prior", "series"), [("q_steps", "q_step_prior", 4), ("f_steps", "f_step_prior", 2)]
)
def test_a_walk_too_stiff_to_move_is_the_constant(phase, prior, series, tmp_path):
    def fitted(name, **changes):
        stock = asap.invent(4)
        vars(stock).update(changes)
        results = assess_import(import_asap(written(stock, tmp_path)), tmp_path / name)
        assert account(results)["converged"], account(results)["message"]
        return trajectory(results, "spawning_biomass").select("estimate", "sd").to_numpy()

    stiff = fitted("stiff", **{prior: ([1e4] * series, [1e-4] * series)})
    assert stiff == pytest.approx(fitted("constant", phases=with_phases(**{phase: -1})), 1e-5)


def test_a_logistic_that_runs_to_a_knife_edge_converges(tmp_path):
    def fitted(name, width):
        knife = asap.curve_rows(2, [[2.05, 2, 0, 0], [0.02, 2, 0, 0]])
        stock = asap.invent(curves=[knife, *asap.invent().curves[1:]])
        stock.curves[0] = asap.curve_rows(2, [[2, 2, 0, 0], width])
        stock.sizes *= 10
        results = assess_import(import_asap(written(stock, tmp_path)), tmp_path / name)
        assert account(results)["converged"], account(results)["message"]
        return trajectory(results, "spawning_biomass").select("estimate", "sd").to_numpy()

    free = fitted("free", [0.5, 2, 0, 0])
    assert free == pytest.approx(fitted("fixed", [0.03, -1, 0, 0]), 1e-4)


def test_names_left_bare_after_the_test_value_are_taken(tmp_path):
    text = asap.as_text(asap.invent()).replace("#$", "").replace("North", "# Fleet Names\nNorth")
    _, settings = import_asap(written(None, tmp_path, text))
    assert list(settings["fleets"]) == ["north", "south"]
    assert list(settings["surveys"]) == ["spring", "autumn", "seine"]


def test_layout_and_encoding_of_the_file_do_not_matter(tmp_path):
    stock = asap.invent()
    tables, settings = import_asap(written(stock, tmp_path))
    text = asap.as_text(stock).replace("# next", "# Année 12").replace(" 0.", "\t\n .")
    (tmp_path / "invented.dat").write_bytes(
        f"{text}\nnotes 1 2".replace("\n", "\r\n").encode("utf-16")
    )
    again, same = import_asap(tmp_path / "invented.dat")
    assert same == settings
    assert all(again[name].equals(table) for name, table in tables.items())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ignore_guesses": 1}, "'Ignore Guesses' is not supported"),
        ({"f_weighting": 4}, "'weighting of reported F' has 4"),
        ({"links": [-1, 3, -1, -1]}, "'index fleet link' has 3"),
        ({"n_flag": 0}, "'initial_abundance flag' has 0"),
        ({"h_start": 1.2}, "steepness must be above 0.2 and at most 1"),
        ({"fleet_ages": [(1, 6), (5, 2)]}, "south.ages cannot be imported"),
        ({"catch": np.full((2, asap.YEARS, 7), -999)}, "total catch is negative in 2001"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(changes, message, tmp_path):
    stock = asap.invent()
    vars(stock).update(changes)
    with pytest.raises(DataError, match=message):
        import_asap(written(stock, tmp_path))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "ends within"),
        (lambda text: text.replace("-23456", "0 -23456"), "test value -23456 should be here"),
        (lambda text: text.replace("\n0.3\n", "\n0,3\n"), "line 8: '0,3' .* 'spawning time'"),
        (lambda text: text.replace("18.0 2001.0", "1e9 2001"), "is not an ASAP3|should be"),
        (lambda text: "# nothing", "ends within 'number of years'"),
    ],
)
def test_a_damaged_file_says_where(damage, message, tmp_path):
    with pytest.raises(DataError, match=message):
        import_asap(written(None, tmp_path, damage(asap.as_text(asap.invent()))))


def test_names_that_mean_something_else_in_a_data_folder_still_read_back(tmp_path):
    text = asap.as_text(asap.invent()).replace("Spring", "Total").replace("Autumn", "NA")
    (tmp_path / "all total.dat").write_text(text.replace("South", "North"))
    tables, settings = import_asap(tmp_path / "all total.dat")
    write_folder(tmp_path / "data", tables, {"a": settings})
    _, data, _ = gather(*read_folder(tmp_path / "data"))
    assert [each.is_seen.sum() for each in data.gears] == [18, 18, 15, 15, 15]


def test_a_request_for_projections_is_declined_aloud(tmp_path, caplog):
    with caplog.at_level(logging.WARNING):
        _, settings = import_asap(written(asap.invent(projections=1), tmp_path))
    assert "projections are not supported" in caplog.text
    assert "projections are not supported" in settings["caveat"]
