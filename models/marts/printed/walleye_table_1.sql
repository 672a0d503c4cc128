with amounts as (
    select
        year,
        'tac' as quantity,
        true as in_tac_area,
        agency,
        tac as value
    from {{ ref('fct_allocation') }}
    where species = 'walleye' and lake = 'erie' and tac_unit = 'fish' and tac is not null
    union all
    select
        year,
        'harvest' as quantity,
        in_tac_area,
        agency,
        harvest_fish as value
    from {{ ref('jurisdiction_harvest') }}
    where species = 'walleye' and lake = 'erie'
),

cells as (
    select
        year,
        quantity,
        case in_tac_area when true then 'tac_area_' when false then 'east_' else 'lake_' end
        || if(grouping(agency) = 1, 'total', lower(agency)) as column_name,
        {{ sum_if_known('value') }} as value
    from amounts
    group by year, quantity, rollup (in_tac_area, agency)
)

{{ spread('cells', ['year', 'quantity'], [
    'tac_area_mi', 'tac_area_oh', 'tac_area_on', 'tac_area_total',
    'east_ny', 'east_pa', 'east_on', 'east_total', 'lake_total',
]) }}
order by year asc, quantity desc
