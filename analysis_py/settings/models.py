"""The kinds of assessment, by the name that a settings file gives as its `model`."""

from importlib import import_module

from analysis_py.settings.base import AssessmentSettings

MODELS = ("catch_at_age", "surplus_production", "life_history")


def settings_class(model: str) -> type[AssessmentSettings]:
    return import_module(f"analysis_py.settings.{model}").Settings
