-- Harvest rates (Table 4) and age compositions (Table 6).
with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

-- Harvest without matching effort stays out of a pooled rate.
fisheries as (
    select
        effort.*,
        harvest.value * if(effort.gear = 'gill_net', 1000, 1) as harvest,
        harvest.rounding * if(effort.gear = 'gill_net', 1000, 1) as harvest_rounding
    from cells as effort
    inner join cells as harvest
        on effort.report_id = harvest.report_id and harvest.address = 'harvest:' || effort.cell
    where effort.subject = 'effort' and effort.agency is not null
),

rates as (
    select
        rate.report_id,
        rate.table_id,
        rate.cell,
        'rate' as identity,
        rate.rounding,
        sum(fisheries.harvest) as above,
        sum(fisheries.harvest_rounding) as above_rounding,
        sum(fisheries.value) as below,
        sum(fisheries.rounding) as below_rounding
    from cells as rate
    left join fisheries on {{ walleye_pools('rate', 'fisheries') }}
    where rate.subject = 'rate' and rate.year is not null
    group by rate.report_id, rate.table_id, rate.cell, rate.rounding
),

-- A percentage is of the aged fish; a printed total may also hold fish that were not aged.
percentages as (
    select
        percentage.report_id,
        percentage.table_id,
        percentage.cell,
        'percentage' as identity,
        percentage.rounding,
        100 * fish.value as above,
        100 * fish.rounding as above_rounding,
        sum(fish.value) over composition as below,
        sum(fish.rounding) over composition as below_rounding
    from cells as percentage
    left join cells as fish
        on
            percentage.report_id = fish.report_id
            and fish.address = 'harvest_at_age:' || percentage.cell
    where percentage.subject = 'age_composition' and percentage.age is not null
    window composition as (partition by fish.report_id, fish.management_unit, fish.column_name)
),

ratios as (
    select * from rates
    union all
    select * from percentages
)

select
    report_id,
    table_id,
    cell,
    identity,
    round(above / below, 9) as computed,
    round(
        rounding
        + {{ walleye_ratio_rounding('above', 'above_rounding', 'below', 'below_rounding') }},
        9
    ) as tolerance,
    cast(null as varchar) as reason
from ratios
