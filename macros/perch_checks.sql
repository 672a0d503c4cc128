{# The perch reports' tonnages follow from 2,205 lb to the tonne, not from 2,204.62. #}
{% macro perch_lb_per_kg() -%}
    2.205
{%- endmacro %}


{# The most that rounding can have moved the ratio of two rows' `value`. #}
{% macro perch_ratio_spread(top, bottom) -%}
    (
        ({{ top }}.value + {{ top }}.rounding) / ({{ bottom }}.value - {{ bottom }}.rounding)
        - {{ top }}.value / {{ bottom }}.value
    )
{%- endmacro %}


{# A check of the cell `target` as the sum of the rows `part`; the query groups by all. #}
{% macro perch_sum(target, part, identity='total') -%}
    {{ target }}.report_id,
    {{ target }}.table_id,
    {{ target }}.cell,
    '{{ identity }}' as identity,
    list_sum(list({{ part }}.value order by {{ part }}.cell)) as computed,
    list_sum(list({{ part }}.rounding order by {{ part }}.cell)) as spread
{%- endmacro %}


{# A check of the cell `target` as the percentage that the row `part` is of the row `whole`. #}
{% macro perch_percentage(target, part, whole) -%}
    {{ target }}.report_id,
    {{ target }}.table_id,
    {{ target }}.cell,
    'percentage' as identity,
    100 * {{ part }}.value / {{ whole }}.value as computed,
    100 * {{ perch_ratio_spread(part, whole) }} as spread
{%- endmacro %}


{# Checks of a table's columns against formulas of other columns in the same row.

   `rows` has the maps `numbers` and `roundings`, by column. A formula names its inputs in square
   brackets. Its spread adds up how far it moves when each input moves by its rounding. #}
{% macro perch_formulas(rows, formulas) -%}
    {%- for column, formula in formulas.items() %}
        {%- set expression = formula | replace('[', "numbers['") | replace(']', "']") %}
    select
        report_id,
        table_id,
        concat_ws('/', unit, age_group, '{{ column }}') as cell,
        'formula' as identity,
        {{ expression }} as computed,
        0
        {%- for piece in formula.split('[')[1:] %}
            {%- set name = piece.split(']')[0] %}
            {%- if '[' ~ name ~ ']' not in formula.split('[')[:loop.index] | join('[') %}
                {%- set input = "numbers['" ~ name ~ "']" %}
        + abs(
            {{ expression | replace(input, '(' ~ input ~ " + roundings['" ~ name ~ "'])") }}
            - computed
        )
            {%- endif %}
        {%- endfor %} as spread
    from {{ rows }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
