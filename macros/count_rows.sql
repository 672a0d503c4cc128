{# Fills in catalogue.row_count once every table of a run is built, so that the catalogue need not
   ref them all. DuckDB's estimate is exact for a table from which no row was deleted. #}
{% macro count_rows() -%}
    {% set catalogue = adapter.get_relation(target.database, target.schema, 'catalogue') %}
    {% if catalogue %}
        update {{ catalogue }} set row_count = (
            select built.estimated_size from duckdb_tables() as built
            where
                built.database_name = current_database()
                and built.schema_name = '{{ target.schema }}'
                and built.table_name = catalogue.table_name
        )
    {% endif %}
{%- endmacro %}
