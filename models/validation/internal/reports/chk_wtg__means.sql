-- Pooled mean ages (Table 7) and the long-term means at the foot of Tables 2, 3, 4 and 7.
with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

years as (
    select * from cells
    where year is not null
),

weighted_ages as (
    select
        ages.*,
        { 'value': harvest.value, 'rounding': harvest.rounding } as weight
    from cells as ages
    inner join cells as harvest
        on ages.report_id = harvest.report_id and harvest.address = 'harvest:' || ages.cell
    where ages.subject = 'mean_age' and ages.year is not null
),

-- For each part of a mean, the whole mean, and how far that part's rounding moves it.
terms as (
    select
        {{ check_of('pooled', 'mean_age',
            '(sum(part.value * part.weight.value) over pool - part.value * part.weight.value'
            ~ ' + [part] * [part.weight])'
            ~ ' / (sum(part.weight.value) over pool - part.weight.value + [part.weight])') }}
    from weighted_ages as pooled
    inner join weighted_ages as part on {{ walleye_pools('pooled', 'part') }}
    where
        pooled.agency is null
        -- The lake's sport mean weights each unit's mean by the unit's whole harvest, aged or
        -- not. Every other mean is over the agencies' aged harvest.
        and if(
            pooled.column_name = 'lake_total_sport',
            part.agency is null and part.management_unit is not null,
            part.agency is not null
        )
    window pool as (partition by pooled.report_id, pooled.cell)
)

select
    report_id,
    table_id,
    cell,
    identity,
    if(count(computed) = count(*), max(computed), null) as computed,
    sum(spread order by spread) as spread
from terms
group by all
union all
-- Only the report of the sliding F policy prints every year that its means cover.
select
    {{ check_of('means', 'mean', "if(count(years.value) = count(*)"
        ~ " and bool_and(years.advice_method = 'sliding_f'), [sum years] / count(*), null)") }}
from cells as means
left join years using (report_id, table_id, column_name)
where means.row_name = 'mean'
group by all
