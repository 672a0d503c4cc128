"""The words of the code columns: species, lakes, units, agencies, gears and stocks."""

import re
from collections import defaultdict

from analysis_py.readers.local_rules import local_rules
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.readers.table.cells import UnreadableError, near_miss, slug, squash, whole_number
from analysis_py.schemas import Tables

DIMENSIONS = tuple(TABLES["codes"].column("dimension").choices)

# One letter from a known agency, but real states and provinces of the walleye's range.
_JURISDICTIONS = frozenset(
    {"AB", "BC", "NB", "NT", "QC", "SK", "IA", "MA", "MD", "ME", "MN", "MO", "MS", "MT"}
    | {"ND", "NE", "NH", "NJ", "NM", "OK", "OR", "SD", "TN", "KY", "VA", "WA", "WI", "WY", "IN"}
)
_UNIT = re.compile(r"(?:(?:management|mgmt)?[ _]?unit|m\.?u\.?)?[ _#-]*([0-9][0-9.,e+]*)", re.I)


class Vocabulary:
    """Known codes under all their spellings. A code that is not known is new, or a slip."""

    def __init__(self, tables: Tables) -> None:
        # Why a value is not taken in a column, whatever its spelling.
        self.refused: dict[tuple[str, object], str] = {}
        self._codes: dict[str, dict[str, str]] = defaultdict(dict)
        self._spellings: dict[str, dict[str, str]] = defaultdict(dict)
        for dimension, code, spellings in local_rules("code_spellings").rows():
            self._spellings[dimension] |= dict.fromkeys(map(squash, split(spellings)), code)
        for dimension, code, name in tables["codes"].select("dimension", "code", "name").rows():
            self.declare(dimension, code, name)
        for stock_id in tables["stocks"]["stock_id"]:
            self.declare("stock_id", stock_id, None)

    def declare(self, dimension: str, code: str, name: str | None) -> str:
        """Makes a code known; returns the spelling that it already had, if any."""
        code = self._codes[dimension].setdefault(squash(code), code)
        if name:
            self._spellings[dimension].setdefault(squash(name), code)
        return code

    def spell(self, dimension: str, code: str, spelling: str) -> str:
        """Adds a spelling, unless it has a meaning already; returns the code that it stands for."""
        return self.known(dimension, spelling) or self._spellings[dimension].setdefault(
            squash(spelling), code
        )

    def unit(self, text: str) -> int:
        """A management unit by its number, or by another spelling."""
        # A bare '45' must not be taken for '4 & 5'.
        code = None if _UNIT.fullmatch(text) else self.known("management_unit", text)
        return unit_number(code or text)

    def known(self, dimension: str, text: str) -> str | None:
        key = squash(text)
        return self._codes[dimension].get(key) or self._spellings[dimension].get(key)

    def code(self, dimension: str, text: str) -> str:
        if code := self.known(dimension, text):
            return code
        if not slug(text) or re.search(r"[\x00-\x1f<>]", text):
            raise UnreadableError(f"is not the name of any {dimension}. Write its name alone.")
        if dimension == "lake":
            text = re.sub(r"^lake\s+", "", text, flags=re.IGNORECASE)
            if code := self.known(dimension, slug(text).removeprefix("lake_")):
                return code
        likely = self._likely(dimension, text)
        hint = f" Did you mean '{likely}'?" if likely else ""
        if dimension == "stock_id":
            raise UnreadableError(f"is not a stock.{hint} A new one needs a row in stocks.")
        if likely:
            raise UnreadableError(
                f"is not a known {dimension}.{hint} If it is a new one, list it in the codes table."
            )
        return slug(text).upper() if dimension == "agency" else slug(text)

    def _likely(self, dimension: str, text: str) -> str | None:
        spellings = self._spellings[dimension] | self._codes[dimension]
        given = squash(text)
        if dimension == "agency" and len(given) == 2 and given.upper() not in _JURISDICTIONS:
            for spelling, code in self._codes[dimension].items():
                if len(spelling) == 2 and (
                    spelling == given[::-1] or spelling[0] == given[0] or spelling[1] == given[1]
                ):
                    return code
        # 'Ontario (a)' and 'walleye, adult' would otherwise slip out of every total.
        words = slug(text).split("_")
        if dimension in ("species", "agency") and words[0] in spellings:
            return spellings[words[0]]
        # Another state's DNR is one letter from Ohio's, and no slip.
        if dimension == "agency" and given.endswith("dnr"):
            return None
        return spellings.get(near_miss(text, spellings) or "")


def split(spellings: str | None) -> list[str]:
    return [each.strip() for each in re.split("[;,]", spellings or "") if slug(each)]


def unit_number(text: str) -> int:
    found = _UNIT.fullmatch(" ".join(text.split()))
    if not found or not 0 <= (number := whole_number(found[1])) < 10_000:
        raise UnreadableError("is not a management unit. Write its number, such as 1 or MU1.")
    return number
