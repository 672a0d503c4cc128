{%- set agencies = ['on', 'oh', 'mi', 'pa', 'ny'] -%}

with cells as (
    select
        management_unit,
        year,
        if(grouping(agency) = 1, 'total', lower(agency)) || '_lb' as column_name,
        {{ sum_if_known('harvest_lb') }} as value
    from {{ ref('jurisdiction_harvest') }}
    where species = 'yellow_perch' and lake = 'erie'
    group by year, cube (management_unit, agency)
    having management_unit is not null or grouping(management_unit) = 1
),

wide as (
    {{ spread('cells', ['management_unit', 'year'],
        ['on_lb', 'oh_lb', 'mi_lb', 'pa_lb', 'ny_lb', 'total_lb']) }}
)

select
    management_unit,
    year,
    {%- for agency in agencies %}
        {{ agency }}_lb,
        100 * {{ agency }}_lb / nullif(total_lb, 0) as {{ agency }}_pct,
    {%- endfor %}
    total_lb
from wide
order by management_unit, year
