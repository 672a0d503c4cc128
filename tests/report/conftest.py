import pytest
from filelock import FileLock

from analysis_py.report.contents import chapters
from analysis_py.report.source import Warehouse


@pytest.fixture(scope="session")
def page(percid, warehouse_path, shared_folder):
    """The default report, written by the command once for all workers."""
    path = shared_folder / "report.html"
    with FileLock(shared_folder / "report.turn"):
        if not path.exists():
            result = percid("report", "--db", warehouse_path, "--out", path)
            assert (result.returncode, result.stdout) == (0, ""), result.stderr
    return path.read_text(encoding="utf-8")


class Report:
    """A report's blocks before they are drawn."""

    def __init__(self, connection, stock=None):
        self.chapters = {
            chapter.title: [block for _, blocks in chapter.sections for block in blocks]
            for chapter in chapters(Warehouse(connection, stock))
        }

    def find(self, chapter, title):
        """The chapter's first block whose title starts so."""
        blocks = self.chapters[chapter]
        return next(each for each in blocks if getattr(each, "title", "").startswith(title))

    def brief(self, stock):
        return self.find("Status and advice", stock)

    def harvest(self, stock):
        """The figure on a stock's own page."""
        return self.brief(stock).figures[0]


@pytest.fixture(scope="session")
def report_of():
    return Report


@pytest.fixture(scope="session")
def report(warehouse):
    return Report(warehouse)
