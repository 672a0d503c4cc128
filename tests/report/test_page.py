"""The page itself: its text, and how a browser shows it."""

import html
import json
import os
import re
import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from xml.etree import ElementTree

import duckdb
import pytest

from analysis_py.cli.main import main
from analysis_py.report import formats, marks, svg
from analysis_py.report.blocks import Axis, Panel
from analysis_py.report.page import report_page

AWKWARD = """</text></svg><script>alert("x")</script> ' {{ 7 * 7 }} $lake \\ &amp;"""

# Added to a copy of the page. Its own picture shows that a request would be noticed.
PROBE = """<img src="probe.png"><script>addEventListener("load", () => {
  const isInside = (part, whole) => {
    const [a, b] = [part, whole].map(each => each.getBoundingClientRect());
    return a.left >= b.left - 3 && a.right <= b.right + 3
      && a.top >= b.top - 3 && a.bottom <= b.bottom + 3;
  };
  const all = selector => [...document.querySelectorAll(selector)];
  document.body.textContent = JSON.stringify({
    requests: performance.getEntriesByType("resource").map(each => each.name.split("/").pop()),
    panels: all(".panel svg").filter(each => each.getBoundingClientRect().height > 50).length,
    cut_off: all(".panel svg text").filter(each => each.getAttribute("opacity") !== "0")
      .filter(each => !isInside(each, each.closest("svg"))).map(each => each.textContent),
    too_wide: all(".scroll").filter(each => each.scrollWidth > each.clientWidth + 1).length,
    dead_links: all("a").filter(each => !document.querySelector(each.hash)).length,
  });
})</script>"""


@pytest.fixture
def chromium(tmp_path):
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if program is None:
        pytest.skip("there is no chromium on PATH")
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update", "--no-proxy-server"),
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        f"--user-data-dir={tmp_path / 'profile'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]

    def run(*args):
        result = subprocess.run([program, *flags, *args], capture_output=True, timeout=240)
        assert result.returncode == 0, result.stderr
        return result.stdout.decode()

    return run


@pytest.fixture
def served(tmp_path):
    """The address at which tmp_path is served."""
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_browser_shows_every_panel_whole_and_requests_nothing(page, chromium, served, tmp_path):
    # Without its content policy, which would stop the probe and hide any request.
    unguarded, policies = re.subn(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", page)
    assert policies == 1 and "<script" not in page
    (tmp_path / "page.html").write_text(unguarded + PROBE, encoding="utf-8")
    shown = chromium("--window-size=1100,900", "--dump-dom", f"{served}/page.html")
    assert json.loads(html.unescape(re.search("<body>(.*)</body>", shown)[1])) == {
        "requests": ["probe.png"],
        "panels": page.count('class="panel"'),
        "cut_off": [],
        "too_wide": 0,
        "dead_links": 0,
    }
    assert page.count('class="panel"') > 100


def test_a_browser_prints_it(page, chromium, tmp_path):
    (tmp_path / "page.html").write_text(page, encoding="utf-8")
    chromium(f"--print-to-pdf={tmp_path / 'page.pdf'}", (tmp_path / "page.html").as_uri())
    pages = len(re.findall(rb"/Type /Page\b", (tmp_path / "page.pdf").read_bytes()))
    assert 9 <= pages <= 48


def test_no_missing_value_shows_as_a_word(page):
    assert not re.findall(
        r"\b(?:None|NaN|nan|null|undefined|Infinity)\b", page.split("<details")[0]
    )


def test_users_text_stays_text_in_the_page(warehouse_path, tmp_path, monkeypatch):
    monkeypatch.setattr(svg, "draw", lambda panel, columns: "")
    with duckdb.connect(shutil.copy(warehouse_path, tmp_path / "copy.duckdb")) as connection:
        for table, column in [
            *((f"dim_{name}", "name") for name in ("stock", "lake", "species", "agency", "gear")),
            *(("assessments", "caveat"), ("assessments", "message"), ("stock_status", "stock")),
            *(("harvest_policies", "description"), ("assumptions", "basis"), ("rah", "note")),
        ]:
            connection.execute(f"update {table} set {column} = ?", [AWKWARD])
        connection.execute("update catch_at_age_residuals set series = series || ?", [AWKWARD])
        page = report_page(connection)
    assert "<script" not in page and "</text>" not in page
    assert html.unescape(page).count(AWKWARD) > 100


def test_users_text_stays_text_in_a_drawing():
    point = [{"x": 1, "y": 0, "text": AWKWARD}]
    drawn = marks.points(point, marks.Style(AWKWARD, marks.BLUE)) + marks.labels(point)
    panel = Panel("", [], Axis(AWKWARD), Axis("", names={0: "<b>'];x"}), drawn)
    root = ElementTree.fromstring(svg.draw(panel, 1))
    assert {each.tag for each in root.iter()} <= {"svg", "g", "path", "line", "text"}
    texts = [each.text for each in root.iter("text")]
    assert texts.count(AWKWARD) == 2 and "<b>'];x" in texts


def test_an_axis_scales_its_labels_and_its_unit_together():
    drawn = marks.curve([{"x": 0, "y": 0}, {"x": 5000, "y": 8e6}], marks.Style(None, marks.BLUE))
    panel = Panel("", [], Axis("Biomass", "kg"), Axis("Recruits", "fish"), drawn)
    texts = [each.text for each in ElementTree.fromstring(svg.draw(panel, 2)).iter("text")]
    assert texts[texts.index("Biomass (t)") - 1] == "5"
    assert texts[texts.index("Recruits (million fish)") - 1] == "8"


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (formats.amount(423_186, "lb"), "423,000 lb"),
        (formats.amount(44_812, "fish"), "44,800 fish"),
        (formats.span(909_463, 2_449_360, "lb"), "0.909 to 2.449 million lb"),
        (formats.amount(90_000, "kg"), "90.0 t"),
        (formats.amount(0, "lb"), "0 lb"),
        (formats.amount(None, "lb"), formats.MISSING),
        (formats.span(683e3, 1301e3, "kg"), "683 to 1,301 t"),
        (formats.percent(1e-9), "under 1%"),
        (formats.percent(0.999), "over 99%"),
    ],
)
def test_numbers_read_as_the_reports_print_them(shown, expected):
    assert shown == expected


@pytest.mark.parametrize(
    ("out", "status", "advice"),
    [("old.html", 1, "Run 'percid build'"), ("other.duckdb", 2, "must end in .html")],
)
def test_a_failure_is_a_message_and_replaces_nothing(tmp_path, capsys, out, status, advice):
    duckdb.connect(tmp_path / "other.duckdb").close()
    (tmp_path / "old.html").write_text("old")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    call = ["report", "--db", str(tmp_path / "other.duckdb"), "--out", str(tmp_path / out)]
    assert main(call) == status
    assert advice in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
