"""Numbers and units as a reader expects them."""

from collections.abc import Iterable

MISSING = "\N{EN DASH}"


def words(code: str | None) -> str:
    return (code or "").replace("_", " ")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: Iterable[str]) -> str:
    """'a, b and c'."""
    *others, last = list(items)
    return f"{', '.join(others)} and {last}" if others else last


def scale_for(largest: float, unit: str | None) -> tuple[float, str]:
    """The divisor that makes numbers up to `largest` easy to read, and the unit that results."""
    if unit and unit.endswith("_as_in_file"):
        return 1, "in file units"
    unit = words(unit)
    if unit.startswith(("thousand", "million")):
        return 1, unit
    if unit == "kg" and largest >= 1e3:
        return 1e3, "t"
    for divisor, name in ((1e9, "billion"), (1e6, "million")):
        if largest >= divisor:
            return divisor, f"{name} {unit}".strip()
    return (1e3, f"thousand {unit}".strip()) if largest >= 1e4 else (1, unit)


def number(value: float | None, decimals: int = 0) -> str:
    return MISSING if value is None else f"{value:,.{decimals}f}"


def amount(value: float | None, unit: str | None) -> str:
    """'8.617 million fish'."""
    return span(value, value, unit)


def span(low: float | None, high: float | None, unit: str | None) -> str:
    """'7.063 to 10.171 million fish', as the reports print it; below a million, '119,000 fish'."""
    if low is None or high is None:
        return MISSING
    divisor, scaled_unit = scale_for(high, unit)
    if divisor == 1e3 and scaled_unit != "t":
        divisor, scaled_unit = 1, words(unit)
        if unit in ("fish", "lb"):
            low, high = (float(f"{end:.3g}") for end in (low, high))
    decimals = 3 if divisor >= 1e6 else sum(0 < high / divisor < size for size in (10, 100))
    ends = dict.fromkeys(number(end / divisor, decimals) for end in (low, high))
    return f"{' to '.join(ends)} {scaled_unit}".strip()


def percent(share: float | None) -> str:
    """A chance is never rounded to impossible or certain."""
    if share is None:
        return MISSING
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
