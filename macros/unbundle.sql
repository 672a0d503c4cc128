{# One table out of a Python model that returned several; see analysis_py/warehouse/bundle.py.
   Unless another is named, it is the table that has the calling model's name. #}
{% macro unbundle(model_name, table_name=none) -%}
    select unnest("{{ table_name or this.name }}", max_depth := 2) from {{ ref(model_name) }}
{%- endmacro %}
