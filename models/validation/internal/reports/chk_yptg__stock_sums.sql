-- The totals of the tables of abundance and advice.
with cells as (
    select * replace ({{ undated('column_name') }} as column_name)
    from {{ ref('stg_yptg__cells') }}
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
    select {{ check_of('total', 'total', '[sum part]') }}
    from additive as total
    inner join additive as part using (report_id, table_id, unit, column_name)
    where total.age is null and part.age >= left(total.age_group, 1)::integer
    group by all
),

over_units as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from additive as total
    inner join additive as part using (report_id, table_id, column_name)
    where total.unit = 'lakewide' and part.unit != 'lakewide'
    group by all
),

-- Table 1.8 carries each age through last year at its survival; ages 5 and 6+ both end in 6+.
survivors as (
    select
        number.report_id,
        number.unit,
        number.age,
        replace(number.column_name, 'last', 'now') as column_name,
        {{ from_rounded('[number] * [survival]', ('value', 'rounding')) }}
    from additive as number
    inner join cells as survival using (report_id, table_id, unit, age)
    where number.column_name in ('n_last', 'n_last_min', 'n_last_max') and survival.measure = 's'
),

projections as (
    select {{ check_of('projected', 'formula', '[sum survivors]') }}
    from additive as projected
    inner join survivors using (report_id, unit, column_name)
    where projected.table_id = '1.8' and projected.age = least(survivors.age + 1, 6)
    group by all
),

survival_rates as (
    select {{ check_of('pooled', 'rate', '[sum survivors] / [alive]') }}
    from cells as pooled
    inner join additive as alive using (report_id, table_id, unit, age_group)
    inner join survivors using (report_id, unit)
    where
        pooled.measure = 's'
        and pooled.age is null
        and alive.column_name = 'n_last'
        and survivors.column_name = 'n_now'
        and survivors.age >= left(pooled.age_group, 1)::integer
    group by pooled.report_id, pooled.table_id, pooled.cell, alive.value, alive.rounding
)

select * from over_ages
union all
select * from over_units
union all
select * from projections
union all
select * from survival_rates
