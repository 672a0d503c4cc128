import itertools
import textwrap

import pytest

from analysis_py.errors import DataError
from analysis_py.readers.folder import load_folder
from analysis_py.readers.project_sql import project_with
from analysis_py.readers.shipped import report_ids

PRINTED = ("harvest", "effort", "allocation", "area_harvest", "survey_index", "catch_rate")


@pytest.fixture
def make_folder(tmp_path):
    """A new folder from a mapping of files, and from tables' CSV text by keyword."""
    numbers = itertools.count()

    def make(files=None, **tables):
        folder = tmp_path / f"data{next(numbers)}"
        folder.mkdir()
        named = {**(files or {}), **{f"{name}.csv": text for name, text in tables.items()}}
        for name, content in named.items():
            (folder / name).parent.mkdir(exist_ok=True)
            is_text = isinstance(content, str)
            (folder / name).write_bytes(
                textwrap.dedent(content).lstrip("\n").encode() if is_text else content
            )
        return folder

    return make


@pytest.fixture
def load(make_folder):
    return lambda files=None, **tables: load_folder(make_folder(files, **tables))


@pytest.fixture
def refusal(load):
    """The message with which such a folder is refused."""

    def refused(files=None, **tables):
        with pytest.raises(DataError) as caught:
            load(files, **tables)
        return str(caught.value)

    return refused


@pytest.fixture
def beside(make_folder):
    """A folder as `check` and `build` read it."""
    return lambda files=None, **tables: load_folder(
        make_folder(files, **tables), beside_reports=True
    )


@pytest.fixture
def stopped(beside):
    def message(files=None, **tables):
        with pytest.raises(DataError) as caught:
            beside(files, **tables)
        return str(caught.value)

    return message


@pytest.fixture(scope="session")
def printed():
    project, empty = project_with(*report_ids()), load_folder(None).tables
    return {name: project.run(f"merged_{name}", empty) for name in PRINTED}
