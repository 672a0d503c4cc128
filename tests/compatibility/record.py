"""Adds a release to the compatibility tests, by running that release's own code.

    python -m tests.compatibility.record [CHECKOUT]

It writes releases/<commit>/, which is never edited afterwards. surface.yml lists what the release
offers. files.tar.xz holds:

    typed/            a copy of invented/, which must have every table and kind of assessment
    written/          the data folder that the release's `percid check --out` made of it
    warehouse.duckdb  built by the release twice: from the reports alone, then with written/

The warehouse is cut down to fit in git, as `cut_down` says, and so copied to a new file.
"""

import argparse
import lzma
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import duckdb
import yaml

HERE = Path(__file__).resolve().parent
RELEASES = HERE / "releases"
INVENTED = HERE / "invented"

_STOCKS_LEFT_OUT = ("erie_walleye", "erie_perch_mu1", "erie_perch_mu2", "erie_perch_mu3")
_THINNED = ("report_cells", "reconciliation")
_FEW_ROWS = 100


def record(checkout, scratch):
    def run(*command):
        environment = {**os.environ, "PYTHONPATH": str(checkout)}
        return subprocess.check_output(command, cwd=scratch, env=environment, text=True)

    def percid(*args):
        run(sys.executable, "-m", "analysis_py", *args)

    if run("git", "-C", checkout, "status", "--porcelain", "--untracked-files=no"):
        sys.exit(f"{checkout} has changes that are not committed.")
    release = RELEASES / run("git", "-C", checkout, "rev-parse", "--short=7", "HEAD").strip()
    if release.exists():
        sys.exit(f"{release} is already recorded.")

    shutil.copytree(INVENTED, scratch / "typed")
    percid("check", "typed", "--out", "written")
    percid("build", "--db", "whole.duckdb")
    percid("build", "--db", "whole.duckdb", "--data", "written")
    surface = run(sys.executable, HERE / "surface.py", "whole.duckdb", "typed")
    if absent := not_invented(yaml.safe_load(surface), checkout):
        sys.exit(f"Add a file of {', '.join(absent)} to {INVENTED}.")
    cut_down(scratch / "whole.duckdb", scratch / "warehouse.duckdb")

    release.mkdir(parents=True)
    heading = f"# What commit {release.name} offers. Written by record.py: do not edit.\n"
    (release / "surface.yml").write_text(heading + surface, encoding="utf-8")
    with tarfile.open(release / "files.tar.xz", "w:xz", preset=9 | lzma.PRESET_EXTREME) as archive:
        for name in ("typed", "written", "warehouse.duckdb"):
            archive.add(scratch / name, name, filter=_without_owner)
    print(f"Wrote {release}")


def _without_owner(file):
    return file.replace(uname="", gname="", deep=False)


def not_invented(surface, checkout):
    """Tables, and kinds of the shipped assessments, that the invented folder has no file of."""
    shipped = (yaml.safe_load(file.read_bytes()) for file in checkout.glob("assessments/*.yml"))
    kinds = {each["model"] for each in shipped if "model" in each} - set(surface["settings"])
    tables = set(surface["data folder"]) - {file.stem for file in INVENTED.iterdir()}
    return sorted(kinds | tables)


def cut_down(whole, small):
    """Keeps every table and column of `main`, and every row of `history`.

    Other schemas keep only the seeds of a few rows. The tables of `main` lose the rows of four
    stocks, and the two largest all but their first rows. The data folder's path in
    `history.builds` becomes its name alone.
    """
    with duckdb.connect() as connection:
        connection.execute(f"attach '{whole}' as whole; use whole")
        listed = connection.sql(
            "select schema_name, table_name, estimated_size, list(column_name)"
            " from duckdb_tables() join duckdb_columns() using (schema_name, table_name)"
            " where schema_name != 'history' group by all"
        )
        for schema, name, rows, columns in listed.fetchall():
            if schema != "main" and (schema != "raw" or rows > _FEW_ROWS):
                connection.execute(f"drop table {schema}.{name}")
            elif name in _THINNED:
                connection.execute(f"delete from {name} where rowid >= {_FEW_ROWS}")
            elif schema == "main" and "stock_id" in columns and name != "dim_stock":
                connection.execute(f"delete from {name} where stock_id in {_STOCKS_LEFT_OUT}")
        connection.execute("update history.builds set data_folder = parse_filename(data_folder)")
        connection.execute(
            f"attach '{small}' as small (block_size 16384, storage_version 'v1.0.0');"
            " copy from database whole to small"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument(
        "checkout", nargs="?", type=Path, default=HERE.parents[1], help="default: this one"
    )
    with tempfile.TemporaryDirectory() as folder:
        record(parser.parse_args().checkout.resolve(), Path(folder))
