{# One table out of a Python model that returned several; see analysis_py/warehouse/bundle.py. #}
{% macro unbundle(model_name, table_name) -%}
    select unnest("{{ table_name }}", max_depth := 2) from {{ ref(model_name) }}
{%- endmacro %}
