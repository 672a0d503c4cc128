{# Checks of the walleye cells that `where` picks (as `cell`) against a formula of other cells.

   `inputs` maps each {name} in the formula to SQL for that cell's address in the same report.
   The tolerance is the cell's own rounding, plus how far each input's rounding moves the result.
   A setting that the prose states, such as M or a quota share, is exact and adds nothing. #}
{% macro walleye_formula(where, formula, inputs, identity='formula') -%}
    select
        cell.report_id,
        cell.table_id,
        cell.cell,
        '{{ identity }}' as identity,
        {{ walleye_evaluate(formula, inputs) }} as computed,
        cell.rounding
        {%- for name, address in inputs.items() if not address.startswith("'text:") %}
        + abs({{ walleye_evaluate(formula, inputs, name) }} - computed)
        {%- endfor %} as tolerance,
        cast(null as varchar) as reason
    from {{ ref('stg_wtg__cells') }} as cell
    {%- for name, address in inputs.items() %}
    left join {{ ref('stg_wtg__cells') }} as input_{{ name }}
        on cell.report_id = input_{{ name }}.report_id and input_{{ name }}.address = {{ address }}
    {%- endfor %}
    where {{ where }}
{%- endmacro %}


{# The formula as SQL, with the input `lowered` less its rounding. #}
{% macro walleye_evaluate(formula, inputs, lowered=none) -%}
    {%- set values = {} -%}
    {%- for name in inputs -%}
        {%- set less = ' - input_' ~ name ~ '.rounding' if name == lowered else '' -%}
        {%- set _ = values.update({name: '(input_' ~ name ~ '.value' ~ less ~ ')'}) -%}
    {%- endfor -%}
    ({{ formula.format(**values) }})
{%- endmacro %}


{# Whether the fishery cell `total` takes in the agency cell `part` of the same report and year. #}
{% macro walleye_pools(total, part) -%}
    {{ total }}.report_id = {{ part }}.report_id
    and {{ total }}.year = {{ part }}.year
    and coalesce({{ total }}.management_unit = {{ part }}.management_unit, true)
    and coalesce({{ total }}.gear = {{ part }}.gear, true)
    and coalesce({{ total }}.agency = {{ part }}.agency, not {{ part }}.is_outside_totals)
{%- endmacro %}


{# The most that rounding can move a ratio of two sums. #}
{% macro walleye_ratio_rounding(above, above_rounding, below, below_rounding) -%}
    (({{ above }} + {{ above_rounding }}) / ({{ below }} - {{ below_rounding }})
        - {{ above }} / {{ below }})
{%- endmacro %}
