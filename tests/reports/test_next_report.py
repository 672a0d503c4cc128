"""Next year's report is seeds and one list entry. Every figure of this one is INVENTED."""

import csv
import math
import shutil

import duckdb
import pytest

from analysis_py.paths import PROJECT
from tests.processes import run_dbt

ENTRY = """\
      - <<: *wtg_2026
        report_id: wtg-2027
        title: An invented report, for a test
        year: 2027
"""
M, F = 0.32, 0.8 * 0.270
AGES = ["2", "3", "4", "5", "6", "7+"]
MILLIONS = [22.538, 3.282, 7.842, 5.944, 7.966, 9.521]
SELECTIVITY = [0.3, 0.9, 1.0, 0.95, 0.9, 0.95]
CV = 0.2
RECRUITS_2028 = 10.0
# Baranov's catch equation, in millions of fish.
CATCH = [
    n * s * F / (s * F + M) * (1 - math.exp(-s * F - M))
    for n, s in zip(MILLIONS, SELECTIVITY, strict=True)
]
LOWEST_TAC = 0.8 * 11.373
REVISION_THOUSANDS = 10
# The one pinned difference, entered as the build asks for it.
OUR_F_MSY = "0.2681884"


def seeds_of_2026():
    return {
        path.stem.removeprefix("wtg_2026_"): list(csv.DictReader(path.read_text().splitlines()))
        for path in (PROJECT / "seeds" / "wtg_2026").glob("*.csv")
    }


def add_the_season(seeds):
    """2026 repeats 2025, 2015 drops out, and Ohio's harvest of 2025 is revised."""
    for table in ("table_1", "table_2", "table_3", "table_4", "table_7"):
        rows = [row for row in seeds[table] if row["year"] not in ("2015", "mean")]
        new = [row | {"year": "2026"} for row in rows if row["year"] == "2025"]
        seeds[table] = new if table in ("table_4", "table_7") else rows + new
    revised = {
        "table_1": (1000, "tac_area_OH tac_area_total lake_total"),
        "table_2": (1, "mu1_OH_sport mu1_total_sport lake_total_sport lake_total_all"),
    }
    for table, (scale, columns) in revised.items():
        row = [row for row in seeds[table] if row["year"] == "2025"][-1]
        row |= {name: int(row[name]) + REVISION_THOUSANDS * scale for name in columns.split()}
    seeds["errata"] = [
        row | {"waives": row["waives"].replace("2025", "2026")}
        for row in seeds["errata"]
        if row["table_id"] in ("1", "5", "6")
    ]


def add_the_abundance(seeds):
    last = seeds["table_8"][-1]
    fish = [round(n * 1e6) for n in MILLIONS]
    columns = [name for name in last if name.startswith("age_")]
    seeds["table_8"].append(
        last | dict(zip(columns, fish, strict=True)) | {"year": 2027, "total": sum(fish)}
    )
    survival = sum(fish[1:]) / int(last["total"])
    z = -math.log(survival)
    last |= printed(survival=survival, f=z - M, exploitation=(z - M) / z * (1 - survival))


def add_the_advice(seeds):
    blank = dict.fromkeys(seeds["table_9"][0], "--")
    survivors = [n * math.exp(-s * F - M) for n, s in zip(MILLIONS, SELECTIVITY, strict=True)]
    later = [RECRUITS_2028, *survivors[:-2], sum(survivors[-2:])]

    def row(name, ages, **others):
        catch = sum(CATCH[ages])
        return (
            blank
            | {"row": name}
            | printed(
                stock_millions=sum(MILLIONS[ages]),
                rah_min_millions=catch * (1 - CV),
                rah_millions=catch,
                rah_max_millions=catch * (1 + CV),
                next_stock_millions=sum(later[ages]),
                **others,
            )
        )

    seeds["table_9"] = [
        *(row(age, slice(i, i + 1), selectivity=SELECTIVITY[i]) for i, age in enumerate(AGES)),
        row("total", slice(None), target_f=F),
        row("3+", slice(1, None)),
        blank | {"row": "f_msy", "reference_value": "0.270"},
        *(
            blank | {"row": name}
            for name in ("ssb_million_kg", "unfished_ssb_million_kg", "below_limit_pct")
        ),
    ]
    prose = printed(
        target_f=F,
        rah_min_million_fish=sum(CATCH) * (1 - CV),
        rah_million_fish=sum(CATCH),
        rah_max_million_fish=sum(CATCH) * (1 + CV),
        tac_min_million_fish=LOWEST_TAC,
        tac_max_million_fish=LOWEST_TAC,
    )
    seeds["text"] = [
        *(row for row in seeds["text"] if row["topic"] in ("model", "allocation", "policy")),
        *({"topic": "advice", "name": name, "value": value} for name, value in prose.items()),
    ]
    seeds["restatements"] = seeds["restatements"][:4]
    [pin] = (row for row in seeds["differences"] if row["cell"] == "f_msy/reference_value")
    seeds["differences"] = [pin | {"computed": OUR_F_MSY}]


def printed(**values):
    return {name: f"{value:.3f}" for name, value in values.items()}


def with_the_report(project):
    for name in ("analysis_py", "assessments", "expectations", "macros", "models", "seeds"):
        shutil.copytree(PROJECT / name, project / name)
    shutil.copy(PROJECT / "profiles.yml", project)
    next_entry = "      - report_id: yptg-2007\n"
    listed = (PROJECT / "dbt_project.yml").read_text().replace(next_entry, ENTRY + next_entry)
    (project / "dbt_project.yml").write_text(listed)

    seeds = seeds_of_2026()
    for add in (add_the_season, add_the_abundance, add_the_advice):
        add(seeds)
    (project / "seeds" / "wtg_2027").mkdir()
    for name, rows in seeds.items():
        with (project / "seeds" / "wtg_2027" / f"wtg_2027_{name}.csv").open("w") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)


@pytest.fixture(scope="module")
def rows(warehouse_path, tmp_path_factory):
    """Only what the new seeds and entry change is built again, and none of the fits."""
    project = tmp_path_factory.mktemp("with_wtg_2027")
    with_the_report(project)
    shutil.copyfile(warehouse_path, project / "percid.duckdb")
    changed = [
        f"{start}+,+{end}"
        for start in ("stg_reports", "path:seeds/wtg_2027")
        for end in ("rah", "reconciliation", "replaced_rows")
    ]
    run = run_dbt(
        *("build", "--quiet", "--select", *changed),
        *("--exclude", "path:models/analysis/internal/fits", "refit_advice"),
        cwd=project,
        env={"PYTHONPATH": project},
    )
    assert run.returncode == 0, run.stdout + run.stderr
    with duckdb.connect(str(project / "percid.duckdb"), read_only=True) as connection:
        yield lambda query: connection.sql(query).fetchall()


def test_the_newest_report_gives_the_years_that_both_print(rows):
    assert rows(
        """select year, harvest_fish, source_report_id from fct_harvest
        where (species, management_unit, agency) = ('walleye', 1, 'OH')
            and year in (2015, 2016, 2025, 2026) order by year"""
    ) == [
        (2015, 746_000, "wtg-2026"),
        (2016, 577_000, "wtg-2027"),
        (2025, 1_275_000, "wtg-2027"),
        (2026, 1_265_000, "wtg-2027"),
    ]
    assert rows(
        """select year, sum(tac), round(sum(share), 6) from fct_allocation
        where species = 'walleye' and year >= 2025 group by year order by year"""
    ) == [(2025, 11_373_000, 1), (2026, 11_373_000, 1)]


def test_what_it_replaced_stays(rows, warehouse):
    assert rows(
        """select source, replaced_by, (replaced_row ->> 'harvest_fish')::double from replaced_rows
        where table_name = 'harvest' and source_cell = '2025/mu1_OH_sport'"""
    ) == [("wtg-2026 Table 2", "wtg-2027 Table 2", 1_265_000)]
    assert rows("select count(*) from replaced_rows where table_name = 'harvest'") == (
        warehouse.sql(
            "select count(*) from fct_harvest where source_report_id = 'wtg-2026' and year > 2015"
        ).fetchall()
    )


def test_each_report_keeps_its_estimates_its_index_and_its_verdicts(rows, warehouse):
    for table in ("published_estimates", "fct_survey_index", "reconciliation"):
        query = f"from {table} where report_id != 'wtg-2027' order by all"
        assert rows(query) == warehouse.sql(query).fetchall()
        assert rows(f"from {table} where report_id = 'wtg-2027'")


def test_it_is_reconciled(rows):
    own = "from reconciliation where report_id = 'wtg-2027'"
    agreeing = rows(f"""select distinct "table" {own} and status = 'agrees'""")
    assert {table for (table,) in agreeing} == {*map(str, range(1, 11)), "text"}
    assert rows(
        f"select computed, status {own} and cell = 'total/rah_millions' and identity = 'formula'"
    ) == [(pytest.approx(sum(CATCH)), "agrees")]


def test_it_gives_the_rah_of_2027(rows):
    [(f, low, mean, high, tac)] = rows(
        """select target_f, rah_min, rah_mean, rah_max, tac_min from rah
        where (stock_id, year, report_id) = ('erie_walleye', 2027, 'wtg-2027')"""
    )
    expected = 1e6 * sum(CATCH)
    assert (f, tac) == pytest.approx((F, 1e6 * LOWEST_TAC))
    assert mean == pytest.approx(expected, abs=1)
    assert (low, high) == pytest.approx((expected * (1 - CV), expected * (1 + CV)), rel=1e-3)
