import itertools

import polars as pl
import pytest
import yaml

from analysis_py.analyses.assessments import plan_assessments, run_all
from analysis_py.readers.folder import load_folder, shipped_tables, with_shipped
from tests.nets_and_tags.simulated import STOCK


@pytest.fixture
def folder_of(tmp_path):
    """A data folder from frames or CSV text, and from dicts of settings."""
    numbers = itertools.count()

    def write(**files):
        folder = tmp_path / f"data{next(numbers)}"
        folder.mkdir()
        for name, content in {"stocks": pl.DataFrame([STOCK]), **files}.items():
            if isinstance(content, dict):
                settings = {"stock_id": STOCK["stock_id"], **content}
                (folder / f"{name}.yml").write_text(yaml.safe_dump(settings))
            else:
                text = content if isinstance(content, str) else content.write_csv()
                (folder / f"{name}.csv").write_text(text)
        return folder

    return write


@pytest.fixture
def assessed(folder_of):
    """The result tables by assessment, as `percid assess` runs them."""

    def assess(path=None, **files):
        folder = load_folder(path or folder_of(**files))
        shipped = {name: with_shipped(name, folder.tables[name]) for name in shipped_tables()}
        tables = {**folder.tables, **shipped}
        planned = plan_assessments([], folder.settings, tables, is_simulated=folder.is_simulated)
        results = run_all([each for each in planned if each.model != "life_history"], tables)
        return {each["assessments"]["assessment_id"].item(): each for each in results}

    return assess
