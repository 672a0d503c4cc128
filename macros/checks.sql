{# The columns of a check of the cell `target` against a formula; see from_rounded. #}
{% macro check_of(target, identity, formula) -%}
    {{ target }}.report_id,
    {{ target }}.table_id,
    {{ target }}.cell,
    '{{ identity }}' as identity,
    {{ from_rounded(formula) }}
{%- endmacro %}


{# Checks of the rows of the CTE `cells` that `where` picks (as `cell`) against a formula.

   `addresses` gives SQL for the `address` of an input in the same report. An input that it does
   not name is the column of that name in the cell's own row. #}
{% macro formula_checks(where, formula, addresses={}, identity='formula') -%}
    {%- set inputs = dict(addresses) -%}
    {%- for piece in formula.split('[')[1:] -%}
        {%- set name = piece.split(']')[0] -%}
        {%- set in_same_row = "regexp_replace(cell.address, '[^/]*$', '" ~ name ~ "')" -%}
        {%- set _ = inputs.setdefault(name, in_same_row) -%}
    {%- endfor -%}
    select {{ check_of('cell', identity, formula) }}
    from cells as cell
    {%- for name, address in inputs.items() %}
    left join cells as {{ name }}
        on cell.report_id = {{ name }}.report_id and {{ name }}.address = {{ address }}
    {%- endfor %}
    where {{ where }}
{%- endmacro %}


{# Whether the walleye fishery cell `total` takes in the agency cell `part`. #}
{% macro walleye_pools(total, part) -%}
    {{ total }}.report_id = {{ part }}.report_id
    and {{ total }}.year = {{ part }}.year
    and coalesce({{ total }}.management_unit = {{ part }}.management_unit, true)
    and coalesce({{ total }}.gear = {{ part }}.gear, true)
    and coalesce({{ total }}.agency = {{ part }}.agency, not {{ part }}.is_outside_totals)
{%- endmacro %}


{# A perch report's name for a column or cell, with the report's year written as 'now' and the
   year before as 'last': n_last, n_now. #}
{% macro undated(name) -%}
    replace(replace({{ name }}, report_year::varchar, 'now'), (report_year - 1)::varchar, 'last')
{%- endmacro %}


{# The perch reports' tonnages follow from 2,205 lb to the tonne, not from 2,204.62. #}
{% macro perch_lb_per_kg() -%}
    2.205
{%- endmacro %}
