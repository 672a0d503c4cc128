"""Which of the sampled fish divide which harvest among the ages."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from analysis_py.analyses.fishery import FISHERY
from analysis_py.readers.findings import Findings, listed
from analysis_py.readers.table.vocabulary import Vocabulary
from analysis_py.schemas import Row, Tables

MEASURES = ("harvest_fish", "harvest_kg")

Fishery = tuple[object, ...]


@dataclass
class Plan:
    """A target is one stratum of a harvest. A use is one sample's part in one target's key."""

    targets: list[Row] = field(default_factory=list)
    uses: list[Row] = field(default_factory=list)


def fishery_of(row: Row) -> Fishery:
    return tuple(row[name] for name in FISHERY)


def described(row: Row) -> str:
    """'walleye erie 2026 unit 1 ON gill_net spring'."""
    unit = row["management_unit"]
    row = row | {"management_unit": None if unit is None else f"unit {unit}"}
    parts = (row.get(name) for name in (*FISHERY, "survey", "stratum"))
    return " ".join(str(part) for part in parts if part is not None)


def plan_samples(
    samples: pl.DataFrame, tables: Tables, vocabulary: Vocabulary, findings: Findings
) -> Plan:
    """`samples` has a row for each stratum of a fishery, or unit of a survey, that has fish."""
    own = _by_fishery(samples.filter(pl.col("survey").is_null()))
    harvests, strata, loans, ages, means = (
        _by_fishery(tables[name])
        for name in ("harvest", "harvest_strata", "borrowed_samples", "harvest_at_age", "mean_age")
    )
    periods = _by_fishery(_creel_periods(tables["creel_estimates"]))
    lenders = _Lenders(samples, vocabulary)
    plan, unaged = Plan(), []
    stops: list[str] = []
    # A creel survey that has a problem gives no harvest yet, nor its periods.
    awaits_creel = tables["creel_calendar"].height and tables["creel_estimates"].is_empty()
    for fishery in dict.fromkeys([*own, *loans]):
        if awaits_creel and fishery[FISHERY.index("gear")] == "sport":
            continue
        typed = [*ages[fishery], *means[fishery]]
        if typed or not harvests[fishery]:
            unaged.append((fishery, typed))
            continue
        named = {each["stratum"] for each in (*own[fishery], *loans[fishery])} - {None}
        if named and named <= {each["stratum"] for each in periods[fishery]}:
            strata[fishery] = strata[fishery] or periods[fishery]
        targets, problems = _targets(harvests[fishery][0], strata[fishery])
        stops += problems or _unknown_strata([*own[fishery], *loans[fishery]], strata[fishery])
        findings.add_warnings(_pooled(own[fishery], loans[fishery], strata[fishery]))
        for target in targets:
            fish = [each for each in own[fishery] if target["stratum"] in (None, each["stratum"])]
            if target["amount"] > 0:
                stops += _add_target(plan, target, fish, loans[fishery], lenders)
            elif fish:
                findings.warnings.append(
                    f"{target['source']}: this harvest is 0, although fish were sampled from it"
                    f" ({fish[0]['source']}). They age no harvest of their own."
                )
    lent = {use["sample_id"] for use in plan.uses}
    for fishery, typed in unaged:
        # Samples may be there only to be borrowed.
        is_lender = any(each["sample_id"] in lent for each in own[fishery])
        rows = [*loans[fishery], *([] if is_lender else own[fishery])]
        # Records with problems of their own may yet give the harvest.
        if rows and (typed or not findings.problems):
            stops.append(_without_harvest(rows[0], typed, tables["harvest"]))
    findings.add_problems(dict.fromkeys(stops))
    findings.add_warnings(_grown_since(tables["borrowed_samples"]))
    if not awaits_creel:
        findings.add_warnings(_unsampled(tables, plan))
    return plan


def _by_fishery(rows: pl.DataFrame) -> dict[Fishery, list[Row]]:
    groups = defaultdict(list)
    for row in rows.iter_rows(named=True):
        groups[fishery_of(row)].append(row)
    return groups


def _creel_periods(estimates: pl.DataFrame) -> pl.DataFrame:
    """As harvest_strata. The errors are scaled to add up to that of the whole survey."""
    kept = estimates.filter(quantity="harvest_fish", anglers="all").with_columns(
        gear=pl.lit("sport")
    )
    is_part, se = pl.col("level") == "stratum", pl.col("se")
    scale = (se.filter(~is_part).max() / se.filter(is_part).pow(2).sum().sqrt()).over(FISHERY)
    return (
        kept.with_columns((se * scale).fill_nan(None))
        .filter(is_part)
        .group_by(*FISHERY, stratum="period", maintain_order=True)
        .agg(
            pl.col("source").first(),
            harvest_fish=pl.col("estimate").sum(),
            harvest_fish_se=se.pow(2).sum().sqrt().replace(0, None),
        )
    )


def _targets(whole: Row, strata: Sequence[Row]) -> tuple[list[Row], list[str]]:
    """A fishery's strata, or the whole of it, each with its amount and that amount's error."""
    parts = strata or [whole]
    # A number of fish needs no weights, so it comes first.
    measure = next((name for name in MEASURES if whole[name] is not None), None)
    if measure is None:
        where = " for every stratum of this fishery" if strata else ", as this fishery has samples"
        return [], [f"{parts[0]['source']}: give harvest_fish, or else harvest_kg{where}."]
    if lacking := [part for part in parts if part.get(measure) is None]:
        return [], [
            f"{lacking[0]['source']}: give {measure} for every stratum of this fishery, as"
            f" {whole['source']} does for the whole."
        ]
    total, summed = whole[measure], sum(part[measure] for part in parts)
    has_own_errors = any(part[f"{measure}_se"] is not None for part in strata)
    targets = []
    for part in parts:
        measured = part if has_own_errors else whole
        targets.append(
            {name: part.get(name) for name in (*FISHERY, "stratum", "source")}
            | {
                "is_by_weight": measure == "harvest_kg",
                "amount": part[measure] and part[measure] * (total / summed),
                "has_own_error": has_own_errors,
                "cv": (measured[f"{measure}_se"] or 0) / (measured[measure] or 1),
            }
        )
    return targets, []


def _unknown_strata(rows: Sequence[Row], strata: Sequence[Row]) -> Iterator[str]:
    names = [each["stratum"] for each in strata]
    for row in rows if strata else ():
        is_for_all = "borrows" in row and row["stratum"] is None
        if row["stratum"] not in names and not is_for_all:
            yield (
                f"{row['source']}, column 'stratum': harvest_strata divides this fishery into"
                f" {listed(names)}. Write one of those, or add this one there."
            )


def _pooled(samples: Sequence[Row], loans: Sequence[Row], strata: Sequence[Row]) -> Iterator[str]:
    named = {each["stratum"] for each in (*samples, *loans)}
    if len(named) > 1 and not strata:
        yield (
            f"{[*samples, *loans][0]['source']}: the strata of this fishery are pooled into one"
            " key, which is right only if each was sampled in proportion to its harvest. Give each"
            " one's harvest in harvest_strata."
        )


def _grown_since(loans: pl.DataFrame) -> Iterator[str]:
    years = (pl.col("from_year") - pl.col("year")).abs()
    season = pl.coalesce("from_survey", "from_stratum", "stratum")
    has_grown = (years > 1) | ((years == 1) & season.eq_missing(pl.col("stratum")))
    for source in loans.filter(has_grown, pl.col("borrows") != "lengths")["source"]:
        yield (
            f"{source}: these ages are moved by cohort but their lengths are not, and a year's"
            " growth or more may lie between. Borrow last autumn's fish for the spring, or only"
            " lengths."
        )


class _Lenders:
    def __init__(self, samples: pl.DataFrame, vocabulary: Vocabulary) -> None:
        self._by_year = samples.partition_by("species", "lake", "year", as_dict=True)
        self._vocabulary = vocabulary

    def wanted(self, loan: Row, target: Row) -> Row:
        wanted = {name: target[name] for name in (*FISHERY, "stratum")}
        for name in wanted.keys() - {"species", "lake"}:
            if (value := loan[f"from_{name}"]) is not None:
                is_code = name in ("agency", "gear")
                wanted[name] = (is_code and self._vocabulary.known(name, value)) or value
        if loan["from_survey"]:
            wanted |= dict.fromkeys(("agency", "gear", "stratum"))
        return wanted | {"survey": loan["from_survey"]}

    def samples(self, wanted: Row) -> list[Row]:
        """A stratum, or a survey's unit, tells samples apart only if both sides have one."""
        loose = "management_unit" if wanted["survey"] else "stratum"
        found = self._by_year.get((wanted["species"], wanted["lake"], wanted["year"]))
        return [
            sample
            for sample in (() if found is None else found.iter_rows(named=True))
            if all(
                str(sample[name]).lower() == str(value).lower()
                or (name == loose and None in (sample[name], value))
                for name, value in wanted.items()
            )
        ]


def _add_target(
    plan: Plan, target: Row, own: Sequence[Row], loans: Sequence[Row], lenders: _Lenders
) -> list[str]:
    """Returns the problems of its loans."""
    key_id, problems, borrowed = len(plan.targets), [], []
    uses = {each["sample_id"]: _use(key_id, each, target, "samples") for each in own}
    for loan in loans:
        if target["stratum"] and loan["stratum"] not in (None, target["stratum"]):
            continue
        wanted = lenders.wanted(loan, target | {"stratum": loan["stratum"] or target["stratum"]})
        found = lenders.samples(wanted)
        if not found:
            table = "fish" if wanted["survey"] else "fishery_samples"
            problems.append(
                f"{loan['source']}: {table} has no fish of {described(wanted)} to borrow. Correct"
                " the from_ columns; an empty one means the same as the borrower's."
            )
        elif not (others := [each for each in found if each not in own]):
            if loan["stratum"] or not (target["stratum"] and loan["from_stratum"]):
                problems.append(f"{loan['source']}: it borrows from itself. Name another lender.")
        else:
            shift = target["year"] - wanted["year"] if loan["borrows"] != "lengths" else 0
            by_cohort = f" (ages {shift:+d}, by cohort)" if shift else ""
            borrowed.append(f"the {loan['borrows']} of {described(wanted)}{by_cohort}")
            for sample in others:
                use = _use(key_id, sample, target, loan["borrows"])
                earlier = uses.setdefault(sample["sample_id"], use)
                earlier |= {name: True for name in ("gives_lengths", "gives_ages") if use[name]}
    plan.targets.append(
        target | {"key_id": key_id, "borrowed": " and ".join(dict.fromkeys(borrowed)) or None}
    )
    plan.uses += uses.values()
    if problems or any(use["gives_lengths"] for use in uses.values()):
        return problems
    return [
        f"{target['source']}: no fish of {described(target)} were measured. Add them to"
        " fishery_samples, or borrow samples or lengths in borrowed_samples."
    ]


def _use(key_id: int, sample: Row, target: Row, borrows: str) -> Row:
    return {
        "key_id": key_id,
        "sample_id": sample["sample_id"],
        "years_older": target["year"] - sample["year"],
        "gives_lengths": borrows != "key",
        "gives_ages": borrows != "lengths",
    }


def _without_harvest(row: Row, typed: Sequence[Row], harvest: pl.DataFrame) -> str:
    fishery = described(row | {"stratum": None})
    if typed:
        return (
            f"{row['source']} and {typed[0]['source']} both give the ages of {fishery}. Keep the"
            " samples or the finished rows."
        )
    alike = harvest.filter(**{name: row[name] for name in ("species", "lake", "year")})
    others = f" It has {listed(map(described, alike.rows(named=True)), 4)}." if alike.height else ""
    return (
        f"{row['source']}: the folder has no harvest of {fishery} to divide among the ages.{others}"
        " Add it, or give the same unit, agency and gear in both tables."
    )


def _unsampled(tables: Tables, plan: Plan) -> Iterator[str]:
    """Harvests without ages, in a year when others of the species and lake were sampled."""
    aged = {fishery_of(row) for row in plan.targets}
    years = {fishery[:3] for fishery in aged}
    aged |= {*tables["harvest_at_age"].select(FISHERY).rows()}
    for row in tables["harvest"].iter_rows(named=True):
        fishery = fishery_of(row)
        if fishery[:3] in years and fishery not in aged and any(map(row.get, MEASURES)):
            yield (
                f"{row['source']}: {described(row)} has no samples, so it has no harvest at age."
                " borrowed_samples can lend it another fishery's."
            )
