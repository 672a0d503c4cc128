{# The rows of several models, matched by column name. #}
{% macro union_of(names) -%}
    {%- for name in names %}
    select * from {{ ref(name) }}
    {{ 'union all by name' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
