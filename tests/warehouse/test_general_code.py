"""General code names no kind of assessment, report, lake or year. Comments may."""

import ast
import csv
import re
from fnmatch import fnmatch

import pytest

from analysis_py.analyses.kind import kind_names
from analysis_py.paths import PROJECT
from analysis_py.project_files import project_var

NAMING_A_KIND = {
    "analysis_py/readers/asap.py": "an importer writes one kind's settings",
    "analysis_py/readers/cmsy.py": "an importer",
    "analysis_py/readers/imported_stock.py": "an importer",
    "analysis_py/readers/sam*.py": "an importer",
    "analysis_py/settings/at_age.py": "what both catch-at-age models share",
    "analysis_py/*/state_space*": "uses the other model's data and refits, as a library",
    "analysis_py/analyses/biology.py": "calls life_history's means by age, as a library",
    "analysis_py/analyses/advice/reproduction/__init__.py": "a report's method, of the same name",
    "analysis_py/report/contents.py": "the report's module of that name",
    "models/analysis/internal/fits/catch_at_age_results.py": "refs the kinds that it may take from",
    "models/analysis/internal/fits/state_space_results.py": "refs the kind that it may take from",
    "models/marts/status/stock_status.sql": "the two released values of `method`; never tested",
}
# What is by nature about one family of reports.
OF_A_FAMILY = (
    "analysis_py/analyses/advice/reproduction/*",
    "analysis_py/report/sections/printed.py",
    "macros/printed_layouts.sql",
    "models/staging/manitoba/*",
    "models/staging/wtg/*",
    "models/staging/yptg/*",
    "models/validation/internal/printed_checks.sql",
    "models/validation/internal/reports/*",
    "models/*/printed/*",
    "models/*/reconciliation/rec_*",
)


@pytest.fixture(scope="module")
def code():
    """Each product file's text, without comments and docstrings."""
    return {
        path.relative_to(PROJECT).as_posix(): without_comments(path)
        for folder in ("analysis_py", "macros", "models")
        for path in sorted((PROJECT / folder).rglob("*"))
        if path.suffix in (".py", ".sql")
    }


def without_comments(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".sql":
        return re.sub(r"(?s:\{#.*?#\})|--(?! depends_on).*", "", text)
    tree = ast.parse(text)
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = ""
    return ast.unparse(tree)


def test_a_kind_is_named_in_its_own_files_only(code):
    naming = {
        path
        for name in kind_names()
        for path, text in code.items()
        if name not in path and re.search(rf"\b{name}(_results|_parts)?\b", text)
    }
    assert {path for path in naming if not any(fnmatch(path, n) for n in NAMING_A_KIND)} == set()


def test_general_code_names_no_report_lake_agency_or_year(code):
    with (PROJECT / "seeds/dimensions/codes.csv").open() as file:
        codes = list(csv.DictReader(file))
    lakes, agencies = (
        "|".join(row["code"] for row in codes if row["dimension"] == dimension)
        for dimension in ("lake", "agency")
    )
    reports = project_var("reports")
    ids = "|".join(report["report_id"].replace("-", "[-_]") for report in reports)
    years = r"200[1-9]|20[1-4]\d"
    # Quoted alone, or a year as a number: a message may give "erie" or "2026" as an example.
    named = re.compile(rf"{ids}|['\"]({lakes}|{agencies})['\"_]|[=<>(,\[] ?({years})\b(?![/:-])")
    assert all(map(named.search, ["'wtg-2026'", "lake = 'erie'", "!= 'ON'", "year = 2027"]))
    naming = {
        path
        for path, text in code.items()
        if named.search(text) and not any(fnmatch(path, each) for each in OF_A_FAMILY)
    }
    assert naming == set()


def test_the_lineage_shows_every_seed_that_the_reader_opens(code):
    opened = {path.stem for path in (PROJECT / "seeds/assumptions").glob("*.csv")}
    opened |= {"codes", "stocks", *re.findall(r"local_rules\('(\w+)'\)", "".join(code.values()))}
    refs = re.findall(r"dbt\.ref\('(\w+)'\)", code["models/staging/data_folder/user_data.py"])
    assert set(refs) == {"data_folder", "stg_report_cells", *opened}
