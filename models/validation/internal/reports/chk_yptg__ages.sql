-- Table 1.6: ages sum to totals, gears to all gears and units to the lake.
with cells as (
    select * from {{ ref('stg_yptg__cells') }}
    where table_id = '1.6'
),

fish as (
    select * from cells
    where measure = 'fish'
),

over_ages as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from fish as total
    inner join fish as part using (report_id, unit, gear)
    where total.age is null and part.age is not null
    group by all
),

over_gears as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from fish as total
    inner join fish as part using (report_id, unit, age)
    where total.gear = 'all' and part.gear != 'all'
    group by all
),

over_units as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from fish as total
    inner join fish as part using (report_id, gear, age)
    where total.unit = 'lakewide' and part.unit != 'lakewide' and gear != 'all'
    group by all
),

-- An age is a share of its gear, a gear's total of its unit, and a unit's total of the lake.
percentages as (
    select {{ check_of('share', 'percentage', '100 * [part] / [whole]') }}
    from cells as share
    inner join fish as part using (report_id, unit, gear, age_group)
    inner join fish as whole
        on
            part.report_id = whole.report_id
            and whole.age_group = 'total'
            and whole.gear = if(part.age is null, 'all', part.gear)
            and whole.unit = if(part.age is null and part.gear = 'all', 'lakewide', part.unit)
    where share.measure = 'pct'
)

select * from over_ages
union all
select * from over_gears
union all
select * from over_units
union all
select * from percentages
