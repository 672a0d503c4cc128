{# A model's entry in the dbt YAML. dbt has it only once it runs, not while it parses. #}
{% macro declared(name) -%}
    {{ return(graph.nodes['model.percid.' ~ name]) }}
{%- endmacro %}


{# The rows of `merged` that are in force, with the columns and types that the field dictionary
   declares for this model. `computed` has SQL for a column that is not taken as it stands. #}
{% macro fact(merged, computed={}) -%}
select
    {%- for name, column in (model.columns.items() if execute else []) %}
    ({{ computed.get(name, '"' ~ name ~ '"') }})::{{ column.data_type }} as "{{ name }}"
    {{- ',' if not loop.last }}
    {%- else %} *
    {%- endfor %}
from {{ merged }}
where replaced_by is null
order by all
{%- endmacro %}
