"""Each stock's opening page, and the report of one stock."""

import html

import pytest

from analysis_py.report.blocks import Brief, Figure

WALLEYE, UNIT_2 = "Lake Erie walleye, west", "Lake Erie yellow perch, unit 2"


def read(brief):
    return " ".join(sentence for _, sentences in brief.readings for sentence in sentences)


@pytest.fixture
def changed(warehouse, report_of):
    """The report, with some of the warehouse's tables replaced."""

    def change(stock, **tables):
        cursor = warehouse.cursor()
        for name, query in tables.items():
            cursor.execute(f"create temp table {name} as {query}")
        return report_of(cursor, stock)

    return change


def test_every_stock_has_a_page_with_both_pictures(report, warehouse):
    briefs = [each for each in report.chapters["Status and advice"] if isinstance(each, Brief)]
    names = [name for (name,) in warehouse.sql("select name from dim_stock").fetchall()]
    assert sorted(each.title for each in briefs) == sorted(names)
    assert {len(each.figures) for each in briefs} == {2}


def test_what_changed_follows_from_the_printed_tables(report):
    # Tables 1 and 8 of the report for 2025, which has 80,587,220 fish in 2025.
    text = read(report.brief(WALLEYE))
    assert "24% below the TAC of 2025, 11.373 million fish, of which 73% was taken" in text
    assert "57.602 million fish, is 29% below that of 2025" in text
    assert "4.778 million fish are new" in text
    assert "only indicative, finds 1.6 times the fish" in text


def test_what_is_not_printed_is_said_to_be_unknown(report):
    text = read(report.brief(UNIT_2))
    assert "no abundance for 2020" in text and "F, goes from 0.487 to 0.114" in text


def test_the_picture_has_only_the_source_of_the_advice(report):
    [panel] = report.brief(WALLEYE).figures[1].panels
    labels = {mark.style.label for mark in panel.marks if mark.items}
    assert "Printed limit" in labels and not any("percid" in (each or "") for each in labels)


def test_a_revised_estimate_and_a_new_policy_are_named_as_causes(changed):
    rah = """
        from rah union all by name
        select * replace (2025 as year, 1e8 as abundance, 'walleye_2005' as policy_id)
        from rah where year = 2026 and basis = 'published'
    """
    text = read(changed("erie_walleye", rah=rah).brief(WALLEYE))
    assert "The stock of 2025 is now put 19% below the 100.000 million fish" in text
    assert "Last year's was: F slides from 0.1 to 0.35 with abundance" in text


def test_advice_from_an_indicative_fit_says_so_first(changed):
    status = "select * replace (true as is_headline) from stock_status where basis = 'refit'"
    brief = changed("erie_walleye", stock_status=status).brief(WALLEYE)
    assert read(brief).startswith("Not firm enough to set a quota by. The harvest is aged in 1")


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
