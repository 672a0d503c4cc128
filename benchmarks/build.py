"""Times builds and the quick commands beside an earlier commit, and checks the rebuilt tables.

Usage: python benchmarks/build.py [--beside COMMIT] [--refit]
"""

import argparse
import io
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import duckdb

REPOSITORY = Path(__file__).resolve().parent.parent
QUICK_RUNS = 5
FIRST, UNCHANGED, NEW_DATA = "first build, empty cache", "nothing changed", "new data, no refit"
MOST_TIMES = {FIRST: 1.25, UNCHANGED: 0.2, NEW_DATA: 0.75}
# Invented. Next year's quota changes the validation and the advice, but no fit.
ALLOCATION = """species,lake,year,agency,share,tac_fish
walleye,erie,2026,MI,0.0583,524700
walleye,erie,2026,OH,0.5111,4599900
walleye,erie,2026,ON,0.4306,3875400
"""


@dataclass(frozen=True)
class Cost:
    wall_seconds: float
    cpu_seconds: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.wall_seconds:.1f} s, {self.cpu_seconds:.1f} CPU s, {self.peak_mb:.0f} MB"


@dataclass(frozen=True)
class Version:
    """Some commit's code, with a warehouse and a cache of its own."""

    code: Path
    folder: Path

    @property
    def db(self) -> Path:
        return self.folder / "percid.duckdb"

    def measure(self, *arguments: str | Path) -> Cost:
        self.folder.mkdir(exist_ok=True)
        log, start = self.folder / "log", time.perf_counter()
        with log.open("w") as messages:
            process = subprocess.Popen(
                [sys.executable, "-m", "analysis_py", *arguments],
                cwd=self.folder,
                env={
                    **os.environ,
                    "PYTHONPATH": str(self.code),
                    "PERCID_CACHE": str(self.folder / "cache"),
                },
                stdout=subprocess.DEVNULL,
                stderr=messages,
            )
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            raise SystemExit(f"{arguments} failed in {self.code}:\n{log.read_text()}")
        return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def checked_out(commit: str, folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", commit], cwd=REPOSITORY)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def tables_that_differ(first: Path, second: Path) -> tuple[list[str], int]:
    with duckdb.connect(str(first), read_only=True) as one:
        listed = one.sql("select table_name from duckdb_tables() where schema_name = 'main'")
        names = [name for (name,) in listed.fetchall()]
        with duckdb.connect(str(second), read_only=True) as other:
            differ = [
                name
                for name in names
                if one.sql(f"from {name}").fetchall() != other.sql(f"from {name}").fetchall()
            ]
    return differ, len(names)


def compare_builds(ours: Version, theirs: Version, commit: str, data: Path) -> None:
    earlier = {}
    for case, most in MOST_TIMES.items():
        arguments = ["build", "--data", data] if case == NEW_DATA else ["build"]
        earlier[case], cost = theirs.measure(*arguments), ours.measure(*arguments)
        print(f"{case}: {cost}; {commit}: {earlier[case]}")
        for beside in dict.fromkeys([case, FIRST if case == FIRST else UNCHANGED]):
            wall = cost.wall_seconds / earlier[beside].wall_seconds
            cpu = cost.cpu_seconds / earlier[beside].cpu_seconds
            target = f" (target: at most {most})" if beside == case else ""
            print(f"  {wall:.2f} of {commit}'s '{beside}'{target}; in CPU, {cpu:.2f}", flush=True)
        if case != FIRST and ": fitting" in (ours.folder / "log").read_text():
            print("  but something was fitted again")
        if case == FIRST:
            sizes = [each.db.stat().st_size / 1e6 for each in (ours, theirs)]
            print(f"  file: {sizes[0]:.0f} MB (target: under 40); {commit}: {sizes[1]:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", default="7c55187", metavar="COMMIT")
    parser.add_argument(
        "--refit", action="store_true", help="check the tables against fits made anew, too"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "data").mkdir()
        (folder / "data" / "allocation.csv").write_text(ALLOCATION)
        ours = Version(REPOSITORY, folder / "ours")
        theirs = Version(checked_out(args.beside, folder / "code"), folder / "theirs")
        compare_builds(ours, theirs, args.beside, folder / "data")

        if args.refit:
            shutil.rmtree(ours.folder / "cache")
        fresh = folder / "fresh.duckdb"
        print(f"a new file: {ours.measure('build', '--db', fresh, '--data', folder / 'data')}")
        differ, count = tables_that_differ(fresh, ours.db)
        print(
            f"  of {count} tables, these differ from the rebuilt in a value or in order: {differ}"
        )
        for arguments in (["--help"], ["sql", "select * from rah"]):
            walls = [ours.measure(*arguments).wall_seconds for _ in range(QUICK_RUNS)]
            print(f"percid {arguments[0]}: median {statistics.median(walls):.2f} s")


if __name__ == "__main__":
    main()
