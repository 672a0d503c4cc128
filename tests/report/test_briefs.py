"""Each stock's opening page, and the report of one stock."""

import html

import pytest

from analysis_py.report.blocks import Brief, Figure
from analysis_py.report.sections.brief import briefs
from analysis_py.report.source import Warehouse

WALLEYE, UNIT_2 = "Lake Erie walleye, west", "Lake Erie yellow perch, unit 2"


def read(brief):
    return " ".join(sentence for _, sentences in brief.readings for sentence in sentences)


@pytest.fixture
def changed(warehouse):
    """What the walleye's page says, with some of the warehouse's tables replaced."""

    def change(**tables):
        cursor = warehouse.cursor()
        for name, query in tables.items():
            cursor.execute(f"create temp table {name} as {query}")
        [brief] = briefs(Warehouse(cursor, "erie_walleye"))
        return read(brief)

    return change


def test_every_stock_has_a_page_with_both_pictures(report, warehouse):
    pages = [each for each in report.chapters["Status and advice"] if isinstance(each, Brief)]
    names = [name for (name,) in warehouse.sql("select name from dim_stock").fetchall()]
    assert sorted(each.title for each in pages) == sorted(names)
    assert {len(each.figures) for each in pages} == {2}


def test_what_changed_follows_from_the_printed_tables(report):
    # Tables 1 and 8 of the report for 2025, which has 80,587,220 fish in 2025.
    text = read(report.brief(WALLEYE))
    assert "24% below the TAC of 2025, 11.373 million fish, of which 73% was taken" in text
    assert "57.602 million fish, is 29% below that of 2025" in text
    assert "About 34% of last year's fish died" in text and "4.778 million fish are new" in text
    assert "only indicative, finds 1.6 times the fish" in text


def test_what_is_not_printed_is_said_to_be_unknown(report):
    text = read(report.brief(UNIT_2))
    assert (
        "does not give the fish of each age in 2020" in text
        and "F, goes from 0.487 to 0.114" in text
    )


def test_the_picture_has_only_the_source_of_the_advice(report):
    [panel] = report.brief(WALLEYE).figures[1].panels
    labels = {mark.style.label for mark in panel.marks if mark.items}
    assert "The report's limit" in labels and not any("percid" in (each or "") for each in labels)


def test_a_revised_estimate_and_a_new_policy_are_named_as_causes(changed):
    rah = """
        from rah union all by name
        select * replace (2025 as year, 1e8 as abundance, 'walleye_2005' as policy_id)
        from rah where year = 2026 and basis = 'published'
    """
    text = changed(rah=rah)
    assert "The stock of 2025 is now put 19% below the 100.000 million fish" in text
    assert "Last year's was: F slides from 0.1 to 0.35 with abundance" in text


def test_advice_from_an_indicative_fit_says_so_first(changed):
    status = "select * replace (true as is_headline) from stock_status where basis = 'refit'"
    text = changed(stock_status=status)
    assert text.startswith("Not firm enough to set a quota by. The harvest is aged in 1")


def test_a_fit_of_the_first_release_is_not_said_to_pass_checks_that_it_never_met(changed):
    text = changed(
        stock_status="select * replace (true as is_headline) from stock_status where basis='refit'",
        assessments="""
            select * exclude indicative_reasons replace (false as is_indicative) from assessments
        """,
    )
    assert "Build again to have its firmness checked" in text and "passes" not in text


LAST_YEARS_ADVICE = """
    from rah union all by name
    select * replace (2025 as year, 1e8 as abundance, {changes})
    from rah where year = 2026 and basis = '{basis}'
"""


def test_an_indicative_fit_is_never_last_years_advice(changed):
    rah = LAST_YEARS_ADVICE.format(changes="true as is_indicative", basis="refit")
    assert "advice for 2025" not in changed(rah=rah)


def test_totals_of_other_ages_are_not_called_a_revision(changed):
    rah = LAST_YEARS_ADVICE.format(changes="false as is_indicative", basis="refit")
    younger = "select * replace (age - (basis = 'refit')::integer as age) from rah_by_age"
    assert "is now put" in changed(rah=rah)
    assert "is now put" not in changed(rah=rah, rah_by_age=younger)


def test_a_report_of_one_year_is_set_beside_last_years_estimate(changed):
    text = changed(
        rah=LAST_YEARS_ADVICE.format(changes="0 as rah_mean", basis="published"),
        published_estimates="from published_estimates where year = 2026",
    )
    assert "The advice is above the report's advice for 2025, 0 fish" in text
    assert "The stock is 42% below the 100.000 million fish" in text and "died" not in text


def test_year_classes_that_grow_give_no_share_of_deaths(changed):
    text = changed(
        published_estimates="""
            select * replace (estimate / if(year = 2025, 2, 1) as estimate) from published_estimates
        """
    )
    assert "do not show how many died" in text and "of last year's fish" not in text


def test_a_second_opinion_on_simulated_data_and_a_failed_fit_are_named(changed):
    text = changed(
        stock_status="select * replace (basis = 'refit' as is_simulated) from stock_status",
        assessments="""
            select * replace (model != 'surplus_production' as converged) from assessments
        """,
    )
    assert "only indicative and rests on simulated data, finds" in text
    assert "Nothing here rests on erie_walleye_schaefer, which percid failed to fit" in text


def test_a_stock_without_advice_says_why(report):
    assert "has no harvest policy" in read(report.brief("Lake Erie walleye, east"))


def test_one_stock_has_nothing_of_another(warehouse, report_of):
    report = report_of(warehouse, "erie_perch_mu2")
    assert report.chapters["Status and advice"] == [report.brief(UNIT_2)]
    blocks = [block for chapter in report.chapters.values() for block in chapter]
    assert sum(isinstance(block, Figure) for block in blocks) > 10
    text = repr(blocks).lower()
    assert [name for name in ("walleye", "unit 1", "mu1", "mu3", "unit 4") if name in text] == []


def test_an_unknown_stock_is_a_wrong_call(percid, warehouse_path, tmp_path):
    out = tmp_path / "one.html"
    result = percid("report", "--db", warehouse_path, "--out", out, "--stock", "erie_waleye")
    assert (result.returncode, out.exists()) == (2, False)
    assert "Did you mean 'erie_walleye'?" in result.stderr


def test_policies_go_by_their_names(page, warehouse):
    ids = [each for (each,) in warehouse.sql("select policy_id from harvest_policies").fetchall()]
    assert [each for each in ids if each in page] == []
    assert "80% of Fmsy, held at the agencies' 2026 estimate" in html.unescape(page)
