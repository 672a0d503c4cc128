"""The report's chapters, in order. What has no data is left out."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from analysis_py.report.blocks import Block, Chapter, Figure, Table
from analysis_py.report.few_years import as_table_if_short
from analysis_py.report.sections import (
    advice,
    brief,
    comparison,
    creel,
    diagnostics,
    ensemble,
    evaluation,
    fishery,
    gill_net_selectivity,
    life_history,
    maps,
    printed,
    production,
    quality,
    review,
    sampling,
    status,
    stock,
    tag_recovery,
)
from analysis_py.report.source import Population, Warehouse

Topic = Callable[[Population], Iterator[Block]]

_OF_EACH_POPULATION: dict[str | None, list[Topic]] = {
    None: [fishery.own_data, diagnostics.caveats],
    "The fishery": [
        fishery.tac_use,
        fishery.effort,
        fishery.catch_rates,
        creel.estimates,
        maps.maps,
        fishery.ages,
    ],
    "Sampled fish": [
        sampling.harvest_at_age,
        sampling.age_keys,
        sampling.indices_by_stratum,
        sampling.size_trends,
    ],
    "The stock": [
        stock.abundance_at_age,
        stock.recruitment_regressions,
        stock.stock_and_recruits,
        stock.spawning_biomass,
        stock.reference_points,
    ],
    "The advice": [
        status.other_bases,
        status.joint_quota_of_stock,
        advice.updates,
        advice.control_rules,
        advice.rah_by_age,
        advice.allocation,
        advice.risk,
        evaluation.trade_offs,
    ],
    "Surplus production": [
        production.printed_status,
        production.fitted_status,
        production.msy_estimates,
    ],
    "Life history": [
        life_history.growth,
        life_history.maturity,
        life_history.natural_mortality,
        life_history.year_classes,
        life_history.missing,
    ],
    "Gill net selectivity": [gill_net_selectivity.selectivity],
    "Tags": [tag_recovery.tags],
}
_COMPARISONS: list[Topic] = [
    comparison.fits_beside_reports,
    ensemble.fits_beside_ensembles,
    comparison.revisions,
]
_TERMS = (
    "Check the year of the advice: it follows the latest data here. The TAC is the total allowable "
    "catch, which the committee sets. F is the rate of fishing. MSY is the maximum sustainable "
    "yield, and Fmsy and Bmsy are the F and the biomass that give it."
)
_DIAGNOSTICS: list[Topic] = [
    diagnostics.retrospective,
    diagnostics.catch_at_age_fits,
    review.checks,
    production.index_fits,
]


def chapters(warehouse: Warehouse) -> list[Chapter]:
    populations = warehouse.populations()

    def by_population(topics: list[Topic]) -> list[tuple[str | None, Iterable[Block]]]:
        return [(each.title, _blocks(each, topics)) for each in populations]

    planned = [
        _chapter(
            "Status and advice",
            "This chapter has what a decision needs, a page for each stock; the later ones have "
            "the evidence. " * (warehouse.only_stock is None) + _TERMS,
            [(None, [*status.overview(warehouse), *brief.briefs(warehouse)])],
        ),
        *(
            _chapter(
                each.title,
                "",
                [(name, _blocks(each, topics)) for name, topics in _OF_EACH_POPULATION.items()],
            )
            for each in populations
        ),
        _chapter(
            "Estimates compared",
            "How far independent estimates of one stock differ is a better guide to uncertainty "
            "than the interval of any one of them.",
            by_population(_COMPARISONS),
        ),
        _chapter(
            "Checks on the fits",
            "",
            [(None, diagnostics.fit_list(warehouse)), *by_population(_DIAGNOSTICS)],
        ),
    ]
    if warehouse.only_stock is None:
        checks = [*quality.reports(warehouse), *quality.validation(warehouse)]
        planned += [
            _chapter("Errata and data quality", "", [(None, checks)]),
            _chapter("The task groups' tables", printed.INTRODUCTION, printed.sections(warehouse)),
        ]
    return [chapter for chapter in planned if chapter.sections]


def _blocks(population: Population, topics: list[Topic]) -> list[Block]:
    return [block for topic in topics for block in topic(population)]


def _chapter(
    title: str, introduction: str, sections: Iterable[tuple[str | None, Iterable[Block]]]
) -> Chapter:
    filled = [(name, list(_with_content(blocks))) for name, blocks in sections]
    return Chapter(title, introduction, [(name, blocks) for name, blocks in filled if blocks])


def _with_content(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Figure):
            if panels := [panel for panel in block.panels if panel.has_data]:
                figure = replace(block, panels=panels)
                yield as_table_if_short(figure) if figure.may_be_table else figure
        elif not isinstance(block, Table) or block.rows:
            yield block
