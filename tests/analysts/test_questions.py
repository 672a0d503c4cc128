"""The example questions give the answers that their page shows."""

import io
import re

import pytest

from analysis_py.paths import PROJECT
from analysis_py.warehouse.query import print_answer

PAGE = (PROJECT / "docs" / "questions.md").read_text(encoding="utf-8")
QUESTIONS = re.findall(r"## (.*)\n\n```sql\n([^`]*)```\n\n```text\n([^`]*)```", PAGE)


def test_every_query_on_the_page_has_an_answer():
    assert len(QUESTIONS) == PAGE.count("```sql") >= 12


@pytest.mark.parametrize(
    ("query", "answer"), [pytest.param(*rest, id=title) for title, *rest in QUESTIONS]
)
def test_a_question_gives_its_answer(warehouse, query, answer):
    out = io.StringIO()
    with warehouse.cursor() as connection:
        print_answer(connection, query, "table", out)
    assert out.getvalue() == answer
    assert len(answer.splitlines()) > 2
