-- The totals of the tables of abundance and advice.
with cells as (
    select * from {{ ref('stg_yptg__cells') }}
),

additive as (
    select * from cells
    where
        table_id = '1.7'
        or (
            table_id in ('1.8', '2.1_parameters', '2.2', '2.2.1', '2.3')
            and regexp_matches(column_name, '^(n_|biomass_|rah_|tac_|catch_m)')
        )
),

over_ages as (
    select {{ perch_sum('total', 'part') }}
    from additive as total
    inner join additive as part using (table_id, unit, column_name)
    where total.age is null and part.age >= left(total.age_group, 1)::integer
    group by all
),

over_units as (
    select {{ perch_sum('total', 'part') }}
    from additive as total
    inner join additive as part using (table_id, column_name)
    where total.unit = 'lakewide' and part.unit != 'lakewide'
    group by all
),

-- Table 1.8 carries each age through 2006 at its survival; ages 5 and 6+ both end in 6+.
survivors as (
    select
        number.unit,
        number.age,
        number.cell,
        replace(number.column_name, '2006', '2007') as column_name,
        number.value * survival.value as value,
        (number.value + number.rounding) * (survival.value + survival.rounding)
        - number.value * survival.value as rounding
    from additive as number
    inner join cells as survival using (table_id, unit, age)
    where number.column_name in ('n_2006', 'n_2006_min', 'n_2006_max') and survival.measure = 's'
),

projections as (
    select {{ perch_sum('projected', 'survivors', 'formula') }}
    from additive as projected
    inner join survivors using (unit, column_name)
    where projected.table_id = '1.8' and projected.age = least(survivors.age + 1, 6)
    group by all
),

pooled_survival as (
    select {{ perch_sum('pooled', 'survivors', 'rate') }}
    from cells as pooled
    inner join survivors using (unit)
    where
        pooled.measure = 's'
        and pooled.age is null
        and survivors.column_name = 'n_2007'
        and survivors.age >= left(pooled.age_group, 1)::integer
    group by all
),

survival_rates as (
    select
        pooled.report_id,
        pooled.table_id,
        pooled.cell,
        pooled.identity,
        pooled.computed / alive.value as computed,
        (pooled.computed + pooled.spread) / (alive.value - alive.rounding)
        - pooled.computed / alive.value as spread
    from pooled_survival as pooled
    inner join additive as alive
        on pooled.table_id = alive.table_id and alive.cell = pooled.cell[:-2] || 'n_2006'
)

select * from over_ages
union all
select * from over_units
union all
select * from projections
union all
select * from survival_rates
