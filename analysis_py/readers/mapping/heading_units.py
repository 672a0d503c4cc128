"""Whether a file's heading names another unit than the one that it is read in."""

import re
from decimal import Decimal

from analysis_py.readers.table.catalogue import UNITS
from analysis_py.readers.table.cells import slug
from analysis_py.readers.table.headings import Field

# Units that no heading of ours takes have no size here, and so agree with none.
_WORDS = {
    "weight": "kg tonnes lb g mg oz ounces ton tons kilo pound gram",
    "length": "mm cm in km m inch ft feet yards miles metres meters",
    "area": "ha m2 km2 acre acres",
}
_QUANTITY = {word: quantity for quantity, words in _WORDS.items() for word in words.split()}
_UNIT = {word: unit for unit, (_, others) in UNITS.items() for word in others.split()}
_UNIT |= {"kilo": "kg", "pound": "lb", "gram": "g", "inch": "in"}
# These are units only at the end of a heading of their quantity: 'Length (in)', not 'Fish in net'.
_SHORT = frozenset({"in", "t", "mt", "g", "m", "pound"})
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?=(?i:lbs?|kgs?)\b)")


def names_another_unit(field: Field) -> bool:
    ours = field.column.name.removesuffix("_se").rpartition("_")[2]
    if ours not in UNITS:
        return False
    words = slug(_WORD_BREAK.sub(" ", field.heading)).split("_")
    quantity, size = _QUANTITY.get(ours), Decimal(UNITS[ours][0]) * Decimal(field.factor)
    said = set()
    for word in words:
        unit = _UNIT.get(word, word)
        if word in _SHORT and not (quantity and word == words[-1]):
            continue
        # A weight is no number of fish either.
        if _QUANTITY.get(unit) == (quantity or "weight"):
            said.add(unit)
    sizes = (Decimal(UNITS[unit][0]) for unit in said if quantity and unit in UNITS)
    return bool(said) and not any(abs(each / size - 1) < Decimal("1e-9") for each in sizes)
