{# Schemas are named as configured (raw, staging, internal), without dbt's "main_" prefix. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}


{# A seed column is text unless its type is declared. Nothing is inferred, so a printed
   "0.50" keeps the digits that its rounding tolerance comes from. #}
{% macro duckdb__create_csv_table(model, agate_table) %}
    {% set declared = model['config'].get('column_types', {}) %}
    {% set sql %}
        create table {{ this.render() }} (
            {%- for name in agate_table.column_names %}
            "{{ name }}" {{ declared.get(name, 'varchar') }}{{ ',' if not loop.last }}
            {%- endfor %}
        )
    {% endset %}
    {% call statement('_') %}{{ sql }}{% endcall %}
    {{ return(sql) }}
{% endmacro %}


{# All of a table's comments in one statement. dbt's own macro first looks the columns up twice,
   which took a fifth of a rebuild. Describing a column that does not exist is an error here. #}
{% macro duckdb__persist_docs(relation, model, for_relation, for_columns) %}
    {% if config.persist_relation_docs() and model.description %}
        {% call statement('comments') %}
            comment on table {{ relation }} is '{{ model.description | trim | replace("'", "''") }}';
            {% for name, column in model.columns.items() %}
            comment on column {{ relation }}."{{ name }}"
            is '{{ column.description | trim | replace("'", "''") }}';
            {% endfor %}
        {% endcall %}
    {% endif %}
{% endmacro %}
