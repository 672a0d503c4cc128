"""The graph that dbt runs reads left to right, as docs/architecture.md draws it."""

import json
import re
from functools import cache

import pytest

from analysis_py.paths import PROJECT
from tests.processes import run_dbt

LAYERS = ["inputs", "staging", "intermediate", "facts", "validation", "analysis", "marts"]


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    out = tmp_path_factory.mktemp("parsed")
    result = run_dbt("parse", "--target-path", out, "--log-path", out, cwd=PROJECT)
    assert result.returncode == 0, result.stdout
    assert "WARNING" not in result.stdout, result.stdout
    manifest = json.loads((out / "manifest.json").read_text(encoding="utf-8"))
    return manifest["nodes"] | manifest["sources"]


@pytest.fixture(scope="module")
def models(graph):
    return [node for node in graph.values() if node["resource_type"] == "model"]


def layer_of(node):
    return node["fqn"][1] if node["resource_type"] == "model" else "inputs"


def parents(graph, node):
    return [graph[each] for each in node.get("depends_on", {}).get("nodes", ())]


def test_a_model_reads_only_its_own_layer_and_those_before_it(graph, models):
    assert {layer_of(model) for model in models} == set(LAYERS[1:])
    assert not [
        (model["name"], parent["name"])
        for model in models
        for parent in parents(graph, model)
        if LAYERS.index(layer_of(parent)) > LAYERS.index(layer_of(model))
    ]


def test_analyses_and_marts_read_no_reports_staging(graph, models):
    assert not [
        (model["name"], parent["name"])
        for model in models
        for parent in parents(graph, model)
        if layer_of(model) in ("analysis", "marts") and re.match(r"stg_\w+__", parent["name"])
    ]


def test_every_analysis_in_python_waits_for_validation(graph, models):
    @cache
    def is_gated(unique_id):
        node = graph[unique_id]
        return node["name"] == "validation_gate" or any(
            is_gated(parent["unique_id"]) for parent in parents(graph, node)
        )

    analyses = [m for m in models if m["language"] == "python" and layer_of(m) == "analysis"]
    assert len(analyses) > 5
    assert [each["name"] for each in analyses if not is_gated(each["unique_id"])] == []


def test_nothing_reaches_a_model_but_by_ref_or_source(graph, models):
    reads_files = r"\b(load_folder|shipped_\w+|suites_in|open|read_\w+)\("
    for model in models:
        code = re.sub(r"(--|#) .*", "", model["raw_code"])
        assert not re.search(r"\b(from|join) (raw|staging|internal|main)\.", code), model["name"]
        if re.search(reads_files, code):
            assert model["sources"], f"{model['name']} reads files, but names no source"


def test_only_described_tables_are_in_schema_main(models):
    for model in models:
        is_internal = {"staging", "intermediate", "internal"} & set(model["fqn"][:-1])
        assert (model["schema"] == "main") == (not is_internal), model["name"]
        assert is_internal or model["description"], model["name"]
