"""One fit taking estimates from another. A source that cannot give them stops the taker."""

from collections.abc import Iterable, Iterator, Sequence

import polars as pl

from analysis_py.analyses.kind import Offer, Source, kind_of
from analysis_py.analyses.stock import stock_of
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Row, Tables
from analysis_py.settings.base import AssessmentSettings


def sources_of(settings: AssessmentSettings) -> list[Source]:
    return list(dict.fromkeys(kind_of(settings.model).sources(settings)))


def sources_first(planned: Iterable[AssessmentSettings]) -> list[AssessmentSettings]:
    """No kind that is a source takes from another, so one pass is enough."""
    return sorted(planned, key=lambda each: bool(sources_of(each)))


def source_problems(
    taker: AssessmentSettings, planned: Sequence[AssessmentSettings], tables: Tables
) -> Iterator[str]:
    """What the settings alone show to be wrong."""
    for source in sources_of(taker):
        able = {e.assessment_id: e for e in planned if source.offer in kind_of(e.model).offers}
        if (giver := able.get(source.assessment_id)) is None:
            yield (
                f"{_naming(source)}, which is no assessment that gives {source.offer}."
                f"{suggestion(source.assessment_id, able)} Add it, or correct the name."
            )
            continue
        ours, theirs = (stock_of(tables, each.stock_id) for each in (taker, giver))
        if ours.species != theirs.species:
            yield f"{_naming(source)}, which is of another species. Name another assessment."
        # M or a net's selectivity may hold in another lake, but an index counts its own fish.
        elif source.offer is Offer.CORRECTED_INDEX and ours.lake != theirs.lake:
            yield f"{_naming(source)}, whose index is of another lake. Name another assessment."
        elif giver.indicative and not taker.indicative:
            yield (
                f"{_naming(source)}, which is only indicative, and so is what rests on it."
                " Set 'indicative: true' here too."
            )


def taken_by(
    taker: AssessmentSettings, earlier: Sequence[Tables], tables: Tables
) -> tuple[pl.DataFrame, bool]:
    """The rows of `estimates` that its sources made, and whether any is of simulated data."""
    fits = {row["assessment_id"]: row for each in earlier for row in each["assessments"].to_dicts()}
    ran = [kind_of(fit["model"]).read_settings(fit["settings"]) for fit in fits.values()]
    names = sorted({source.assessment_id for source in sources_of(taker)})
    problems = [
        problem
        for source in sources_of(taker)
        if (problem := _result_problem(source, fits.get(source.assessment_id), earlier))
    ]
    if problems := problems or list(source_problems(taker, ran, tables)):
        raise DataError(*problems)
    rows = pl.concat(_estimates_of(name, earlier) for name in names)
    return rows, any(fits[name]["is_simulated"] for name in names)


def _result_problem(source: Source, fit: Row | None, earlier: Sequence[Tables]) -> str | None:
    if fit is None:
        return f"{_naming(source)}, which gave no result. Add its data, or remove the setting."
    if not fit["converged"]:
        return f"{_naming(source)}, whose fit failed. {fit['message']}"
    rows = _estimates_of(source.assessment_id, earlier).filter(label=source.offer.value)
    if not (rows["estimate"] > 0).any():
        return (
            f"{_naming(source)}, which gave no {source.offer} above 0. It says:\n{fit['message']}"
        )
    return None


def _estimates_of(assessment_id: str, earlier: Sequence[Tables]) -> pl.DataFrame:
    return pl.concat(each["estimates"].filter(assessment_id=assessment_id) for each in earlier)


def _naming(source: Source) -> str:
    return f"'{source.setting}' names '{source.assessment_id}'"
