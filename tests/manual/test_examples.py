"""Every command and query in the manual runs, and prints what its page shows."""

import re
import shutil
from functools import partial
from itertools import takewhile

import pytest

from analysis_py.cli.main import main
from analysis_py.paths import PROJECT
from tests.manual.pages import PAGES, Example, examples_in
from tests.manual.reader import Reader, parsed

# Of these lines, the calls of percid are still parsed, and the files and targets must exist.
NOT_RUN = {
    r"make |pytest |(export \w+=\$\()?\.ci/": "Installs the project, or runs these tests",
    r"(python -m )?pip install ": "Needs the network",
    r"(python3|py \S+) -m venv ": "The first step of installing",
    r"source |\.venv\\Scripts\\activate|mkdir \w+ && cd ": "The shell's own",
    r"(\S*/)?python benchmarks/": "Takes minutes, and needs other programs",
    r"percid build --data examples/walleye_ensemble": "24 more fits; test_ensemble.py runs a few",
    r"percid build --data examples/walleye_random": "Slow; test_random_effects.py fits its like",
    r"percid evaluate erie": "Takes minutes; test_evaluation.py runs a short one",
    r"dbt build": "Needs a project; test_validation_gate.py and test_plain_dbt.py run it",
    r"dask |PERCID_SCHEDULER=": "Needs fixed ports; test_parallel.py starts a cluster of its own",
    r"percid publish postgresql://": "Needs a server; test_publish_postgres.py has one",
    r"[\d*]+ [\d*]+ |- run: ": "A line of a crontab or of a GitHub workflow",
}


def check_without_running(example):
    for call in example.calls:
        words = [word.strip("[]") for word in call]
        for place, word in enumerate(words):
            rest = list(takewhile(lambda each: each[0] not in "<>|&)", words[place + 1 :]))
            if re.fullmatch(r"(.*bin/)?percid", word):
                assert parsed(rest), "percid refuses these arguments"
            elif word == "make":
                assert f"\n{rest[0]}:" in (PROJECT / "Makefile").read_text()
            elif word.startswith(("tests/", "benchmarks/", ".ci/")):
                assert (PROJECT / word.partition("::")[0]).exists()


def assert_prints(printed, shown):
    def words(line, number=int):
        return [number(int(word)) if word.isdecimal() else word for word in line.split()]

    assert len(printed.splitlines()) == len(shown.splitlines()), f"It prints\n{printed}"
    for ours, theirs in zip(printed.splitlines(), shown.splitlines(), strict=True):
        # A refit's last digit may depend on the processor.
        is_near = "refit" in ours and words(ours) == words(theirs, partial(pytest.approx, rel=1e-6))
        assert ours == theirs or is_near, f"It prints\n{printed}"


def follow(example, reader):
    if any(re.match(pattern, example.line) for pattern in NOT_RUN):
        assert example.shown is None, "Its output is shown, so it must be run."
        check_without_running(example)
        return
    for words in example.calls:
        # A sentence may name a command without its arguments.
        is_a_name = example.is_inline and re.fullmatch(r"percid( [a-z]+){1,2}", example.line)
        printed = reader.run([*words, "--help"] if is_a_name and not parsed(words[1:]) else words)
    if example.shown is not None:
        assert_prints(printed, example.shown)


@pytest.fixture(scope="module")
def done():
    return {}


@pytest.fixture
def reader(tmp_path, warehouse_path, build_once, done):
    return Reader(tmp_path, warehouse_path, build_once, done)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))
def test_a_page_can_be_followed(page, reader):
    failures = []
    for example in examples_in(page.read_text(encoding="utf-8")):
        try:
            follow(example, reader)
        except AssertionError as error:
            failures.append(f"{example.line}\n{error}")
    assert not failures, "\n\n".join(failures)


def test_every_question_has_its_answer():
    text = (PROJECT / "docs" / "questions.md").read_text(encoding="utf-8")
    answers = [each.shown for each in examples_in(text) if not each.is_inline]
    assert len(answers) == text.count("\n## ") >= 12
    assert all(len(answer.splitlines()) > 2 for answer in answers)


def test_a_slip_gets_the_message_that_the_walk_through_shows(tmp_path, capsys):
    shutil.copytree(PROJECT / "examples" / "add_a_year", tmp_path, dirs_exist_ok=True)
    creel = tmp_path / "creel_estimates_2026.csv"
    creel.write_text(creel.read_text().replace("Ohio,D1,Walleye", "Ohio,D1,Waleye"))
    assert main(["check", str(tmp_path)]) == 1
    shown = re.search(r"creel_\w+\.csv, row .*", (PROJECT / "docs" / "add-a-year.md").read_text())
    assert shown[0] in capsys.readouterr().err


def test_examples_are_found_however_a_page_sets_them():
    page = (
        "Run `percid\nreport` on `rah`, or `select 1`.\n\n    percid init a  # a remark\n\n"
        "```sh\n# a remark\nanything \\\n--at-all\n```\n\n```\nN = R(S)\npercid check a\n```\n\n"
        "```yaml\nmodel: x\n- run: make && .venv/bin/percid report\n```\n\n"
        "```sql\nfrom rah\n```\n\nIt gives `x`:\n\n```text\nx\n```\n"
    )
    found = examples_in(page)
    assert [each.calls[-1] for each in found] == [
        ["percid", "report"],
        ["percid", "sql", "select 1"],
        ["percid", "init", "a"],
        ["anything", "--at-all"],
        ["percid", "check", "a"],
        [".venv/bin/percid", "report"],
        ["percid", "sql", "from rah"],
    ]
    assert [each.shown for each in found] == [*[None] * 6, "x\n"]


@pytest.mark.parametrize(
    "example",
    [
        Example("percid sql 'select no_such_column from rah'"),
        Example("percid sql 'select 1 as a'", shown="a\n-\n2\n"),
        Example("percid build --folder season"),
        Example("percid check examples/gone"),
        Example("percid asses", is_inline=True),
        Example("percid publish postgresql://USER@HOST/DATABASE [--scheme NAME]"),
        Example("make everything"),
        Example("curl somewhere"),
    ],
    ids=lambda example: example.line,
)
def test_a_wrong_example_fails(example, reader):
    with pytest.raises(AssertionError):
        follow(example, reader)
