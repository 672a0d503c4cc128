"""Creel interviews, which have a column of fish kept for each species."""

import re
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.mapping.entry import Source
from analysis_py.readers.mapping.overlap import copied_parts
from analysis_py.readers.mapping.reading import read_source
from analysis_py.readers.table.catalogue import interviews_of
from analysis_py.readers.table.cells import UnreadableError, slug
from analysis_py.readers.table.vocabulary import Vocabulary

KEPT = "kept_"

_BETWEEN_TARGETS = re.compile(r"[;,/&+]|\b(?:and|or)\b")


def read_interviews(
    sources: Sequence[Source], codes: pl.DataFrame, vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    """Every file's rows, with each species' column named `kept_<species>`."""
    table = interviews_of(codes.filter(dimension="species")["code"].to_list())
    parts = [pl.Schema(table.schema).to_frame()]
    for source in sources:
        if source.entry and (unknown := source.entry.table.schema.keys() - table.schema.keys()):
            findings.problems += [
                f"{source.entry.at('columns')}: {table.name} has no column {quoted(name)}. If it is"
                " a species, list it in the codes table. The columns are"
                f" {listed((column.name for column in table.columns), 99)}."
                for name in sorted(unknown)
            ]
            continue
        entry = source.entry and replace(source.entry, table=table)
        with findings.collecting():
            parts.append(read_source(replace(source, entry=entry), table, vocabulary, findings))
    rows = pl.concat(parts)
    if len(sources) > 1:
        findings.add_problems(copied_parts(rows))
    [species] = table.needs
    return rows.rename({name: KEPT + name for name in species})


def targets_of(
    interviews: pl.DataFrame, vocabulary: Vocabulary, findings: Findings
) -> pl.DataFrame:
    """The species that each way of writing target_species names: 'walleye or perch' names two."""
    rows = []
    firsts = interviews.drop_nulls("target_species").unique("target_species", keep="first")
    for text, source in sorted(firsts.select("target_species", "source").rows()):
        for word in filter(slug, _BETWEEN_TARGETS.split(text.lower().replace("_", " "))):
            try:
                rows.append((text, vocabulary.code("species", word.strip())))
            except UnreadableError as error:
                findings.problems.append(
                    f"{source}, column 'target_species': {quoted(word)} {error}"
                )
    schema = {"target_species": pl.String, "species": pl.String}
    return pl.DataFrame(rows, schema, orient="row").unique()
