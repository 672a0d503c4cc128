"""Text in a CSV file that a spreadsheet will not run as a formula, and that reads back the same."""

import re

# Valid in Python, DuckDB and polars. Text that matches gets one apostrophe in front. Apostrophes
# already there match too, so that taking one off again always gives back the original.
FORMULA_START = r"^'*[=+\-@\t\r]"
_FORMULA_START = re.compile(FORMULA_START)


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text
