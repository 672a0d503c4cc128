{# A table that every kind of assessment adds its rows to, or every kind of another list. #}
{% macro of_every_kind(table_name, kinds='assessment_kinds') -%}
    {%- for kind in var(kinds) %}
    {{ unbundle(kind ~ '_results', table_name) }}
    {{ 'union all' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{# Whether a row of assessments has one of the offers of analysis_py/analyses/kind.py. #}
{% macro offers(offer) -%}
    list_contains(string_split(offers, ' '), '{{ offer }}')
{%- endmacro %}
