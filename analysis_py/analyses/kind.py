"""What a kind of assessment declares. Code that serves several kinds asks this, never a name.

A kind is a package of `analyses` with a `KIND`, a dbt model `<kind>_results`, and an entry in
`assessment_kinds` of dbt_project.yml.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from importlib import import_module
from typing import Generic, TypeVar

from analysis_py.analyses.rehearsal import Rehearsal
from analysis_py.analyses.stock import Stock, stock_of
from analysis_py.errors import PercidError
from analysis_py.project_files import project_var
from analysis_py.schemas import Columns, Tables
from analysis_py.science.arrays import Floats
from analysis_py.settings.base import AssessmentSettings
from analysis_py.settings.evaluation import Scenario
from analysis_py.units import StockUnits

Settings = TypeVar("Settings", bound=AssessmentSettings)


class Offer(StrEnum):
    """What other code may take from a kind's fits. `assessments.offers` shows it to SQL."""

    # Estimates of abundance, selectivity and F at age, up to the advice year. They give an RAH.
    ABUNDANCE_AT_AGE = "abundance_at_age"
    # Rows of estimate_covariance.
    COVARIANCE = "covariance"
    # Refits without the last years, as many as its setting `retrospective_peels`.
    PEELS = "peels"
    # Estimates of msy, b_bmsy and f_fmsy.
    MSY = "msy"
    # Rows of `estimates` with these labels, which another fit can take: see analyses/taking.py.
    NATURAL_MORTALITY = "natural_mortality"
    SELECTIVITY_AT_AGE = "selectivity_at_age"
    CORRECTED_INDEX = "corrected_index"


@dataclass(frozen=True)
class Source:
    """Another assessment that a setting names, and what is wanted of it."""

    setting: str
    assessment_id: str
    offer: Offer


@dataclass(frozen=True)
class AgeStructure:
    """A fit's ages and, for each, the shares of a year's M and F that come before spawning."""

    ages: range
    reported_ages: range
    m_before_spawning: Floats
    f_before_spawning: Floats
    # The fit's M over that of the stock's tables.
    natural_mortality_factor: float = 1.0
    # The assessment whose M stands in for that of the stock's tables.
    natural_mortality_from: str | None = None


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[Settings]):
    settings: type[Settings]
    # The data folder's tables that `run` is given. It is always given stocks too.
    inputs: tuple[str, ...]
    run: Callable[[Settings, Tables], Tables]
    # The tables that `run` may return besides assessments, estimates and estimate_covariance,
    # and the same of an ensemble's members (analyses/ensemble.py).
    results: Mapping[str, Columns] = field(default_factory=dict)
    offers: tuple[Offer, ...] = ()
    # Whether settings that say `only_with_data` can be run yet.
    has_data: Callable[[Settings, Tables], bool]
    # Raises a DataError for what would stop `run` and takes no fitting to find. `check` calls it.
    check: Callable[[Settings, Tables], object] = lambda settings, tables: None
    # `run` is given the rows that these assessments made, as the table `estimates`.
    sources: Callable[[Settings], Iterable[Source]] = lambda settings: ()
    # Assessments for a user's data that those already planned do not cover.
    default_settings: Callable[[Tables, Sequence[AssessmentSettings]], Sequence[Settings]] = (
        lambda tables, planned: ()
    )
    stock: Callable[[Settings, Tables], Stock] = lambda settings, tables: stock_of(
        tables, settings.stock_id
    )
    # The rows of `inputs` that `run` would use, if not all of its stock's. `check` names the rest.
    rows_taken: Callable[[Settings, Tables], Tables] | None = None
    # What `run` would say of those rows, or refuse with a DataError. `check` says it first.
    warnings: Callable[[Settings, Tables], Iterable[str]] = lambda settings, tables: ()
    # All that `run` makes of the tables. While that and the settings stay, it is not run again.
    fitted_data: Callable[[Settings, Tables], object] = lambda settings, tables: tables
    units: Callable[[Settings], StockUnits] = lambda settings: StockUnits()
    # In a given year. Advice needs it of a kind that offers abundance at age.
    age_structure: Callable[[Settings, int], AgeStructure] | None = None
    # For a scenario and a number of years. Without it, `percid evaluate` refuses the kind.
    rehearse: Callable[[Settings, Tables, Scenario, int], Rehearsal] | None = None

    def __post_init__(self) -> None:
        if (Offer.ABUNDANCE_AT_AGE in self.offers) != (self.age_structure is not None):
            raise TypeError("A kind has an age_structure if and only if it offers abundance at age")
        if (Offer.PEELS in self.offers) != ("retrospective_peels" in self.settings.model_fields):
            raise TypeError("A kind has retrospective_peels if and only if it offers peels")

    def read_settings(self, as_json: str) -> Settings:
        return self.settings.model_validate_json(as_json)


def kind_names() -> list[str]:
    return project_var("assessment_kinds")


def kind_modules(*models: str) -> list[str]:
    """The packages of these kinds, or of all."""
    return [f"analysis_py.analyses.{each}" for each in models or kind_names()]


def kind_of(model: str) -> Kind:
    if model not in kind_names():
        raise PercidError(f"This percid has no kind of assessment '{model}'. Upgrade percid.")
    return import_module(*kind_modules(model)).KIND


def kinds_offering(offer: Offer) -> list[str]:
    return [name for name in kind_names() if offer in kind_of(name).offers]
