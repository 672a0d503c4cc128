{# One of the advice tables, on both bases. #}
{% macro advice_table(name) -%}
    {{ unbundle('published_advice', name) }}
    union all
    {{ unbundle('refit_advice', name) }}
{%- endmacro %}
