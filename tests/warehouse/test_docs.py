import re
import shlex

import pytest

from analysis_py.paths import PROJECT

PAGES = [PROJECT / "README.md", *PROJECT.glob("docs/*.md"), *PROJECT.glob("examples/*/README.md")]


def test_the_readmes_first_query_gives_what_it_shows(percid, warehouse_path):
    readme = (PROJECT / "README.md").read_text(encoding="utf-8")
    call, shown = re.search(
        r"^percid (sql .*?)\n```.*?```text\n(.*?)```", readme, re.M | re.S
    ).groups()
    printed = percid(*shlex.split(call), "--db", warehouse_path).stdout
    # A refit's last digit may depend on the processor.
    words = [
        pytest.approx(int(word), rel=1e-6) if word.isdecimal() else word for word in shown.split()
    ]
    assert [int(word) if word.isdecimal() else word for word in printed.split()] == words


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: str(page.relative_to(PROJECT)))
def test_links_lead_somewhere(page):
    for file, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert heading in {
                re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in titles
            }
