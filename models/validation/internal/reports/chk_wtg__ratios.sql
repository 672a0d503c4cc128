-- Harvest rates (Table 4) and age compositions (Table 6).
with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

-- Harvest without matching effort stays out of a pooled rate.
effort as (
    select
        effort.*,
        if(effort.gear = 'gill_net', 1000, 1) as factor,
        { 'value': harvest.value * factor, 'rounding': harvest.rounding * factor } as harvest
    from cells as effort
    inner join cells as harvest
        on effort.report_id = harvest.report_id and harvest.address = 'harvest:' || effort.cell
    where effort.subject = 'effort' and effort.agency is not null
),

fish as (
    select * from cells
    where subject = 'harvest_at_age' and age is not null
)

select {{ check_of('rate', 'rate', '[sum effort.harvest] / [sum effort]') }}
from cells as rate
left join effort on {{ walleye_pools('rate', 'effort') }}
where rate.subject = 'rate' and rate.year is not null
group by all
union all
-- A percentage is of the aged fish; a printed total may also hold fish that were not aged.
select {{ check_of('share', 'percentage', '100 * [part] / [sum aged]') }}
from cells as share
left join fish as part using (report_id, cell)
left join fish as aged
    on
        share.report_id = aged.report_id
        and share.keys['unit'] = aged.keys['unit']
        and share.column_name = aged.column_name
where share.subject = 'age_composition' and share.age is not null
group by share.report_id, share.table_id, share.cell, part.value, part.rounding
