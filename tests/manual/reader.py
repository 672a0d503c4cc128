"""Someone who follows a page from the top, in an empty folder, with invented files of their own."""

import shutil

import numpy as np

from analysis_py.cli.main import _parser
from analysis_py.paths import PROJECT
from tests.catch_at_age import asap_in_loops, test_lowestoft
from tests.processes import run_dbt, run_percid, run_python
from tests.state_space import lowestoft_stock
from tests.surplus_production.conftest import simulate

_PLACEHOLDERS = {"STOCK": "erie_walleye", "describe TABLE": "describe rah"}
_OWN_DATA = "add_a_year"
_PROGRAMS = {"percid": run_percid, "python": run_python, "dbt": run_dbt}
# Slow, and no later command reads what they write: once for each warehouse is enough.
_ONCE = (["percid", "report"], ["percid", "advise"], ["percid", "simulate"], ["dbt", "docs"])


def parsed(words):
    """The arguments of a call of percid; None for --help, or if the parser refuses them."""
    try:
        return _parser().parse_args(words)
    except SystemExit:
        return None


class Reader:
    def __init__(self, folder, default_warehouse, build_once, done):
        self.folder, self.default_warehouse = folder, default_warehouse
        self.build_once, self.done = build_once, done
        self.own_folders = set()
        shutil.copytree(PROJECT / "examples", folder / "examples")

    def run(self, words):
        """What the command printed. It must succeed."""
        program, *words = [_PLACEHOLDERS.get(word, word) for word in words]
        assert program in _PROGRAMS, f"Teach reader.py to run {program}, or list it in NOT_RUN."
        words, query = self._without_redirection(words)
        args = parsed(words) if program == "percid" else None
        warehouse = self.folder / getattr(args, "db", "percid.duckdb")
        if args and words[0] == "build" and (built := self._shared_build(args.data)):
            warehouse.unlink(missing_ok=True)
            warehouse.symlink_to(built)
            return ""
        if args and words[0] == "build":
            warehouse.unlink(missing_ok=True)
        elif not warehouse.exists():
            warehouse.symlink_to(self.default_warehouse)
        if args:
            self._supply_inputs(words[0], args)
        if (call := (program, *words, warehouse.resolve())) in self.done:
            return self.done[call]
        printed = self._execute(program, words, query, warehouse)
        if [program, *words[:1]] in _ONCE:
            self.done[call] = printed
        if args and words[0] == "init":
            self._fill(args.folder)
        return printed

    def _execute(self, program, words, query, warehouse):
        folder = self.folder
        if program == "dbt":
            # As in a checkout after a build. dbt opens the warehouse for writing.
            folder = self.folder / "checkout"
            folder.mkdir(exist_ok=True)
            for name in ("dbt_project.yml", "profiles.yml", "macros", "models", "seeds"):
                copy = shutil.copytree if (PROJECT / name).is_dir() else shutil.copy
                copy(PROJECT / name, folder / name)
            shutil.copyfile(warehouse, folder / "percid.duckdb")
        result = _PROGRAMS[program](*words, cwd=folder, stdin=query)
        assert result.returncode == 0, result.stderr[-2000:] or result.stdout[-2000:]
        return result.stdout

    @staticmethod
    def _without_redirection(words):
        if words[-2:-1] in (["<"], [">"]):
            return words[:-2], "from rah" if words[-2] == "<" else ""
        return words, ""

    def _shared_build(self, data):
        """The suite's own run of this build, if its data are an example's or none."""
        if data is None:
            return self.default_warehouse
        if data.parent.name == "examples":
            name = data.name
        elif data in self.own_folders or not (self.folder / data).exists():
            name = _OWN_DATA
        else:
            return None
        return self.build_once(name, "--data", PROJECT / "examples" / name)

    def _fill(self, name):
        shutil.copytree(PROJECT / "examples" / _OWN_DATA, self.folder / name, dirs_exist_ok=True)
        self.own_folders.add(name)

    def _supply_inputs(self, command, args):
        if command in ("check", "assess"):
            if args.folder.parent.name != "examples" and not (self.folder / args.folder).exists():
                self._fill(args.folder)
        elif command == "import":
            # A page may give two examples the same folder to write.
            shutil.rmtree(self.folder / args.out, ignore_errors=True)
            self.own_folders.discard(args.out)
            for name, text in _files_to_import(args).items():
                (self.folder / name).parent.mkdir(exist_ok=True)
                (self.folder / name).write_text(text)


def _files_to_import(args):
    if args.format == "asap":
        return {args.file: asap_in_loops.as_text(asap_in_loops.invent())}
    if args.format == "lowestoft":
        return {args.folder / name: text for name, text in test_lowestoft.files().items()}
    if args.format == "sam":
        return {args.folder / name: text for name, text in lowestoft_stock.files().items()}
    assert args.format == "cmsy", f"Give reader.py invented files of {args.format}."
    catch_kg, index, _ = simulate(np.r_[np.linspace(0.15, 0.42, 12), [0.12] * 10])
    rows = enumerate(zip(catch_kg / 1000, index, strict=True), 1990)
    return {
        args.catch: "Stock,yr,ct,bt\n"
        + "".join(f"{args.stock},{year},{ct},{bt}\n" for year, (ct, bt) in rows),
        args.id: f"Stock,Resilience,stb.low,stb.hi\n{args.stock},Medium,0.6,0.95\n",
    }
