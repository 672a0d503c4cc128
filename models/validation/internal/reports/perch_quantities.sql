-- The tables' figures at the levels that the prose speaks of. A pooled agency or gear is 'all'.
{% set figure = ('value', 'rounding') %}
with cells as (
    select * from {{ ref('stg_yptg__cells') }}
),

-- A cell appears once for each quantity and level that it is a part of.
parts as (
    select
        report_id,
        'harvest' as quantity,
        year,
        unit,
        unnest(case
            when agency = 'total' then ['all']
            when agency in ('MI', 'PA', 'NY') then [agency, 'MI+PA+NY']
            else [agency]
        end) as agency,
        'all' as gear,
        value,
        rounding
    from cells
    where table_id = '1.1' and measure = 'lb'
    union all
    select
        report_id,
        if(measure = 'rate', 'printed_rate', replace(measure, '_lb', '')) as quantity,
        year,
        unit,
        -- Where the prose pools a gear, it means the fisheries of the United States.
        unnest(if(agency = 'ON' or measure = 'rate', [agency], [agency, 'all'])) as agency,
        gear,
        value,
        rounding
    from cells
    where is_gear_table and measure != 'harvest_t'
    union all
    select
        report_id,
        'gill_net_harvest' as quantity,
        year,
        unit,
        'all' as agency,
        'all' as gear,
        value,
        rounding
    from cells
    where is_gear_table and measure = 'harvest_lb' and starts_with(gear, 'gill_net')
    union all
    select
        report_id,
        case
            when table_id = 'text' then 'tac'
            when table_id = '1.6' then 'fish_' || age_group
            when measure = 'u' then 'exploitation_' || age_group
            when starts_with(measure, 'biomass') then 'biomass_' || age_group
            else 'abundance_' || age_group
        end as quantity,
        coalesce(
            year,
            report_year - ({{ undated('measure') }} in ('u', 'biomass_last_million_kg'))::integer
        ) as year,
        unnest(if(measure = 'n_mean', [unit, 'lakewide'], [unit])) as unit,
        'all' as agency,
        'all' as gear,
        value,
        rounding
    from cells
    where
        table_id = '1.7'
        or (table_id = '1.6' and measure = 'fish' and gear = 'all')
        or (table_id = '1.8' and (measure = 'u' or measure like 'biomass%kg'))
        or measure in ('n_mean', 'tac_million_lb')
    union all
    select
        report_id,
        'survivors_3+' as quantity,
        year - 1 as year,
        unit,
        'all' as agency,
        'all' as gear,
        value,
        rounding
    from cells
    where table_id = '1.7' and age >= 4
),

sums as (
    select
        report_id,
        quantity,
        year,
        unit,
        agency,
        gear,
        {{ from_rounded('[sum parts]', figure) }}
    from parts
    group by all
),

rates as (
    select
        report_id,
        'kg_rate' as quantity,
        year,
        unit,
        agency,
        gear,
        {{ from_rounded('[pounds] / [effort] / ' ~ perch_lb_per_kg(), figure) }}
    from sums as pounds
    inner join sums as effort using (report_id, year, unit, agency, gear)
    where pounds.quantity = 'harvest' and effort.quantity = 'effort' and effort.value > 0
    union all
    -- A commercial rate whose effort is unreadable is still printed.
    select
        report_id,
        'kg_rate' as quantity,
        year,
        unit,
        effort.agency,
        gear,
        rate.value,
        rate.rounding
    from sums as effort
    inner join sums as rate using (report_id, year, unit, gear)
    where effort.quantity = 'effort' and effort.value is null and rate.quantity = 'printed_rate'
),

-- A unit's TAC times an agency's share; and Ontario's harvest less the allowance for ice.
products as (
    select
        sums.report_id,
        if(factor.measure = 'share_pct', 'tac', 'harvest_net_of_ice') as quantity,
        sums.year,
        sums.unit,
        factor.agency,
        sums.gear,
        {{ from_rounded(
            "[sums] * if(factor.measure = 'share_pct', [factor], 100 - [factor]) / 100", figure
        ) }}
    from sums
    inner join cells as factor
        on
            sums.report_id = factor.report_id
            and sums.year = factor.report_year - 1
            and sums.gear = 'all'
    where
        (sums.quantity = 'tac' and factor.table_id = 'allocation' and sums.unit = factor.unit)
        or (sums.quantity = 'harvest' and sums.agency = 'ON' and factor.measure like 'ice%')
)

select * from sums
union all
select * from rates
union all
select * from products
