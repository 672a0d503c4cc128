{# The advice table that has the calling model's name, on every basis. #}
{% macro advice_table() -%}
    {{ unbundle('published_advice') }}
    union all
    {{ unbundle('update_advice') }}
    union all
    {{ unbundle('refit_advice') }}
    order by all
{%- endmacro %}
