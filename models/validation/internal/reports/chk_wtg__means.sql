-- Pooled mean ages (Table 7) and the long-term means at the foot of Tables 2, 3, 4 and 7.
with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

weighted_ages as (
    select
        ages.*,
        harvest.value as weight,
        harvest.rounding as weight_rounding
    from cells as ages
    inner join cells as harvest
        on ages.report_id = harvest.report_id and harvest.address = 'harvest:' || ages.cell
    where ages.subject = 'mean_age' and ages.year is not null
),

terms as (
    select
        pooled.report_id,
        pooled.table_id,
        pooled.cell,
        pooled.value is null as is_lost,
        pooled.rounding as own_rounding,
        part.value,
        part.rounding,
        part.weight,
        part.weight_rounding,
        sum(part.value * part.weight) over pool / sum(part.weight) over pool as mean_age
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
),

pooled_ages as (
    select
        report_id,
        table_id,
        cell,
        'mean_age' as identity,
        if(count(value) = count(*), max(mean_age), null) as computed,
        own_rounding
        + sum(weight * rounding + weight_rounding * abs(value - mean_age))
        / sum(weight - weight_rounding) as tolerance,
        case
            when is_lost then 'The printed mean is lost from the text.'
            when count(value) < count(*) then 'One agency''s mean age is lost from the text.'
        end as reason
    from terms
    group by report_id, table_id, cell, is_lost, own_rounding
),

long_term_means as (
    select
        means.report_id,
        means.table_id,
        means.cell,
        'mean' as identity,
        case
            when means.advice_year = 2026
                then 'The mean covers 1975-2024, and neither report prints 2005-2014.'
            when count(years.value) < count(*) then 'Some years are lost from the text.'
        end as reason,
        if(reason is null, avg(years.value), null) as computed,
        means.rounding + avg(years.rounding) as tolerance
    from cells as means
    left join cells as years
        on
            means.report_id = years.report_id
            and means.table_id = years.table_id
            and means.column_name = years.column_name
            and years.year is not null
    where means.row_name = 'mean'
    group by means.report_id, means.table_id, means.cell, means.advice_year, means.rounding
),

checks as (
    select * from pooled_ages
    union all by name
    select * from long_term_means
)

select * replace (round(computed, 9) as computed, round(tolerance, 9) as tolerance)
from checks
