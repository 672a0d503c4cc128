"""The manual's pages, and every command and query on them."""

import re
import shlex
import textwrap
from dataclasses import dataclass, replace

from analysis_py.paths import PROJECT

PAGES = sorted(
    [PROJECT / "README.md", *PROJECT.glob("docs/*.md"), *PROJECT.glob("examples/*/README.md")]
)

_CODE = re.compile(
    r"^ *```(?P<language>\w*)\n(?P<fenced>.*?)^ *```$"
    r"|(?<=\n\n)(?P<indented>(?: {4}[^\n]*\n)+)"
    r"|`(?P<inline>[^`]+)`",
    re.MULTILINE | re.DOTALL,
)
_QUERY = re.compile(r"(select|from|with|describe|show|summarize|pivot)\s(?!.* import )", re.I)
_PROGRAM = re.compile(r"(\w+=\S+ )*(\S*/)?(percid|python3?|pytest|pip|make|dbt|dask) |\.ci/\w")
# In the midst of a line, as in a crontab or a workflow.
_CALL = re.compile(r"(&& |run: |bin/)percid ")
_SHELLS = ("sh", "bash", "shell", "console", "bat")


@dataclass(frozen=True)
class Example:
    """A line for the shell, and what the page shows it to print."""

    line: str
    shown: str | None = None
    is_inline: bool = False

    @property
    def calls(self):
        """The words of each command that the line joins with &&."""
        lexer = shlex.shlex(self.line, posix=True, punctuation_chars=True)
        lexer.whitespace_split = True
        calls = [[]]
        for word in lexer:
            if word == "&&":
                calls.append([])
            else:
                calls[-1].append(word)
        return calls


def examples_in(text):
    """A `text` block shows the output of the code just before it, in the same section."""
    found, last_end = [], None
    for code in _CODE.finditer(text):
        if code["language"] == "text" and last_end and "\n#" not in text[last_end : code.start()]:
            found[-1] = replace(found[-1], shown=textwrap.dedent(code["fenced"]))
            last_end = None
        elif lines := _lines(code):
            found += [Example(line, is_inline=bool(code["inline"])) for line in lines]
            last_end = code.end()
        elif not code["inline"]:
            last_end = None
    return found


def _lines(code):
    block = textwrap.dedent(code["fenced"] or code["indented"] or "").strip()
    body = block or " ".join((code["inline"] or "").split())
    if code["language"] == "python":
        return [shlex.join(["python", "-c", body])]
    if code["language"] == "sql" or (not code["language"] and _QUERY.match(body)):
        return [shlex.join(["percid", "sql", body])]
    if code["inline"]:
        return [body] if _PROGRAM.match(body) else []
    return [
        line
        for line in map(str.strip, body.replace("\\\n", " ").splitlines())
        if line
        and not line.startswith("#")
        and (code["language"] in _SHELLS or _PROGRAM.match(line) or _CALL.search(line))
    ]
