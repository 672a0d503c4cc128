{# Another model's columns, as its YAML declares them. dbt has them only once it runs. #}
{% macro columns_of(name) -%}
    {{ return(graph.nodes['model.percid.' ~ name].columns if execute else {}) }}
{%- endmacro %}


{# This model's columns, in the order and of the types that its YAML declares. `computed` has SQL
   for a column that is not taken as it stands. #}
{% macro declared_columns(computed={}) -%}
    {%- for name, column in (model.columns.items() if execute else []) %}
    ({{ computed.get(name, '"' ~ name ~ '"') }})::{{ column.data_type }} as "{{ name }}"
    {{- ',' if not loop.last }}
    {%- else %} *
    {%- endfor %}
{%- endmacro %}


{# The rows of a merge that are in force. #}
{% macro fact(merge, computed={}) -%}
select {{ declared_columns(computed) }}
from {{ merge }}
where replaced_by is null
order by all
{%- endmacro %}


{% macro codes_of(dimension) -%}
select {{ declared_columns({dimension: 'code'}) }}
from {{ ref('merged_codes') }}
where replaced_by is null and dimension = '{{ dimension }}'
order by all
{%- endmacro %}
