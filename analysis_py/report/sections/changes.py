"""What changed in a stock's advice since the year before, and why, in sentences.

Each function takes the stock's leading row of `status.standings`.
"""

from collections.abc import Iterator
from statistics import median

from analysis_py.report.formats import amount, number, percent
from analysis_py.report.sections.fishery import tacs_of
from analysis_py.report.source import Population, grouped, where
from analysis_py.schemas import Row

_YEARS_OF_USUAL_RECRUITS = 10
_SAME = 0.005
_WHOSE = {"published": "the report's", "update": "the update's", "refit": "percid's fit's"}

# Only builds of the same folder count: another may have held an example, or another agency's data.
_ADVICE_OF_AN_EARLIER_BUILD = """
select basis, unit, value as rah_mean, null as abundance, null as target_f, null as policy_id
from history.advice inner join history.builds using (build_id)
where (stock_id, year, basis, quantity) = ($stock_id, $year, $basis, 'rah_mean')
    and data_folder is not distinct from (
        select arg_max_null(data_folder, build_id) from history.builds
    )
order by build_id desc
"""


def since_last_year(population: Population, row: Row) -> list[str]:
    if row["advice"] is None:
        return []
    if row["is_msy"]:
        return list(_of_msy(population, row))
    before, numbers = _last_advice(population, row), _numbers_by_year(population, row)
    return [
        *_against_last_year(population, row, before),
        *_of_the_stock(population, row, numbers),
        *_of_the_estimate(population, row, before, numbers),
        *_of_the_policy(population, row, before),
    ]


def _compared(value: float, earlier: float) -> str:
    """Goes before what it is compared with: '24% below'."""
    if not earlier:
        return "above" if value else "the same as"
    change = value / earlier - 1
    if abs(change) < _SAME:
        return "about the same as"
    return f"{percent(abs(change))} {'above' if change > 0 else 'below'}"


def _last_advice(population: Population, row: Row) -> Row | None:
    """On the same basis if it is known, or else on one that is firm."""
    wanted = {"stock_id": row["stock_id"], "year": row["year"] - 1, "basis": row["basis"]}
    found = population.rows(
        """
        from rah
        where (stock_id, year) = ($stock_id, $year) and (basis = $basis or not is_indicative)
        order by is_indicative, basis
        """,
        **wanted,
    )
    same = where(found, basis=row["basis"])
    if not same and population.warehouse.has_history:
        same = population.rows(_ADVICE_OF_AN_EARLIER_BUILD, **wanted)
    return next(iter(where(same + found, unit=row["unit"])), None)


def _numbers_by_year(population: Population, row: Row) -> dict[int, list[float]]:
    """Abundance at age, youngest first, as the source of the advice has it."""
    carried_on = """
        union all by name
        select stock_id, year, age, report_id, abundance as estimate, 'abundance' as label
        from updates_by_age
    """
    rows = population.rows(
        f"""
        select year, estimate
        from (
            select *, false as is_carried_on from published_estimates
            union all by name from estimates
            {carried_on if population.warehouse.has_table("updates_by_age") else ""}
        )
        where (stock_id, label) = ($stock_id, 'abundance')
            and coalesce(report_id, assessment_id) = $source
            and age is not null and coalesce(fleet, sex, area) is null
        qualify row_number() over (partition by year, age order by is_carried_on nulls first) = 1
        order by year, age
        """,
        stock_id=row["stock_id"],
        source=row["estimated_by"],
    )
    by_year = {each[0]["year"]: [r["estimate"] for r in each] for each in grouped(rows, "year")}
    ages = len(by_year.get(row["year"], ()))
    return {year: each for year, each in by_year.items() if len(each) == ages and None not in each}


def _against_last_year(population: Population, row: Row, before: Row | None) -> Iterator[str]:
    year, unit = row["year"] - 1, row["unit"]
    if before:
        yield (
            f"The advice is {_compared(row['advice'], before['rah_mean'])}"
            f" {_WHOSE[before['basis']]} advice for {year}, {amount(before['rah_mean'], unit)}."
        )
    for tac in where(tacs_of(population, row["stock_id"]), x=year, unit=unit):
        is_known = tac["harvest"] is not None and tac["y"]
        taken = f", of which {tac['harvest'] / tac['y']:.0%} was taken" if is_known else ""
        yield (
            f"{'It' if before else 'The advice'} is {_compared(row['advice'], tac['y'])} the TAC"
            f" of {year}, {amount(tac['y'], unit)}{taken}."
        )
        return
    if not before:
        yield f"Neither the advice nor the TAC of {year} is known."


def _of_the_stock(
    population: Population, row: Row, numbers: dict[int, list[float]]
) -> Iterator[str]:
    year, unit = row["year"], row["abundance_unit"] or population.units.numbers
    if not {year, year - 1} <= set(numbers):
        yield (
            f"Its source does not give the fish of each age in {year - 1}, so deaths and new fish"
            " cannot be told apart."
        )
        return
    now, then, recruits = sum(numbers[year]), sum(numbers[year - 1]), numbers[year][0]
    survivors = now - recruits
    # A state-space fit, or a report that changed its method, can have a year class grow.
    deaths = (
        f"About {percent(1 - survivors / then)} of last year's fish died, by fishing or naturally,"
        if 0 < survivors < then
        else "The estimates do not show how many died,"
    )
    yield (
        f"The stock, {amount(now, unit)}, is {_compared(now, then)} that of {year - 1}. {deaths}"
        f" and {amount(recruits, unit)} are new to it."
    )
    years = range(year - _YEARS_OF_USUAL_RECRUITS, year)
    if set(years) <= set(numbers):
        usual = median(numbers[each][0] for each in years)
        yield (
            f"That new year class is {_compared(recruits, usual)} the median of the"
            f" {len(years)} before it. It has been seen little or not at all, so its size is"
            " uncertain."
        )


def _of_the_estimate(
    population: Population, row: Row, before: Row | None, numbers: dict[int, list[float]]
) -> Iterator[str]:
    """A new estimate of last year's stock changes the advice although the lake has not changed."""
    year, unit = row["year"] - 1, row["abundance_unit"] or population.units.numbers
    if not (before and before["abundance"] and _counts_the_same_fish(population, row, before)):
        return
    earlier = f"the {amount(before['abundance'], unit)} that last year's advice rested on"
    if year not in numbers:
        yield (
            f"The stock is {_compared(row['abundance'], before['abundance'])} {earlier}. Part of"
            " any change may be a revised estimate, and not a change in the lake."
        )
    elif abs((revised := sum(numbers[year])) / before["abundance"] - 1) >= _SAME:
        yield f"The stock of {year} is now put {_compared(revised, before['abundance'])} {earlier}."


def _counts_the_same_fish(population: Population, row: Row, before: Row) -> bool:
    """Two sources' totals compare only if they are in fish, from the same first age."""
    sources = {row["estimated_by"], before["report_id"] or before["assessment_id"]}
    first_ages = population.rows(
        """
        select distinct min(age) from rah_by_age
        where stock_id = $stock_id and coalesce(report_id, assessment_id) in $sources
        group by report_id, assessment_id
        """,
        stock_id=row["stock_id"],
        sources=list(sources),
    )
    return len(sources) == 1 or (len(first_ages) == 1 and population.units.numbers == "fish")


def _of_the_policy(population: Population, row: Row, before: Row | None) -> Iterator[str]:
    year, stock_id = row["year"] - 1, row["stock_id"]
    if before and before["policy_id"] not in (None, row["of_rah"]["policy_id"]):
        name = population.warehouse.policy_name(stock_id, before["policy_id"])
        yield f"The policy has changed. Last year's was: {name}."
    printed = population.rows(
        """
        select estimate from published_estimates
        where (stock_id, report_id, year, label) = ($stock_id, $source, $year, 'applied_f')
        """,
        stock_id=stock_id,
        source=row["estimated_by"],
        year=year,
    )
    earlier = [each["estimate"] for each in printed]
    # An F on another source's selectivity is not the same rate of fishing.
    if before and before.get("report_id") == row["estimated_by"]:
        earlier.append(before["target_f"])
    for then in (number(each, 3) for each in earlier[:1]):
        now = number(row["target_f"], 3)
        change = f"stays at {now}" if now == then else f"goes from {then} to {now}"
        yield f"The rate of fishing advised, F, {change}."


def _of_msy(population: Population, row: Row) -> Iterator[str]:
    year = row["year"] - 1
    if row["harvest"] is not None:
        yield (
            f"The advice is {_compared(row['advice'], row['harvest'])} the harvest of {year},"
            f" {amount(row['harvest'], row['unit'])}."
        )
    yield "MSY is a long-term mean. It changes when the fits do, not with one year's stock."
