with advice as (
    select
        *,
        replace(stock_id, 'manitoba_', '') as species
    from {{ ref('msy_advice') }}
    where basis = 'published'
),

printed as (
    select
        species,
        area,
        index_used as index_name,
        max(value) filter (label = 'r') as r,
        max(rounding) filter (label = 'r') as r_rounding,
        max(value) filter (label = 'carrying_capacity') as k,
        max(rounding) filter (label = 'carrying_capacity') as k_rounding,
        max(rounding) filter (label = 'msy') as msy_rounding
    from {{ ref('stg_manitoba__production') }}
    where statistic = 'estimate'
    group by all
),

-- How far the rounding of the printed results can move each of our estimates.
area_parts as (
    select
        printed.species,
        advice.index_name,
        printed.msy_rounding is null as is_from_r_and_k,
        coalesce(printed.msy_rounding, (r * k_rounding + k * r_rounding) / 4) as rounding
    from advice
    inner join printed on advice.species = printed.species and printed.area is not null
    where advice.method = 'sum_of_areas'
    qualify
        row_number() over (
            partition by printed.species, advice.index_name, printed.area
            order by printed.index_name != advice.index_name, printed.index_name
        ) = 1
),

roundings as (
    select
        species,
        'sum_of_areas' as method,
        index_name,
        round(sum(rounding), 6) as rounding,
        bool_or(is_from_r_and_k) as is_from_r_and_k
    from area_parts
    group by all
    union all by name
    select
        species,
        'lowest_r_lowest_k' as method,
        (min(r) * arg_min(k_rounding, k) + min(k) * arg_min(r_rounding, r)) / 4 as rounding
    from printed
    where area is null
    group by all
),

estimates as (
    select
        advice.*,
        roundings.rounding,
        roundings.is_from_r_and_k
    from advice
    inner join roundings
        on
            advice.species = roundings.species
            and advice.method = roundings.method
            and advice.index_name is not distinct from roundings.index_name
),

computed as (
    select
        species || '/' || coalesce('areas_' || index_name, method) as figure,
        msy,
        rounding,
        is_from_r_and_k
    from estimates
    union all by name
    select
        species || '/recommended' as figure,
        msy,
        rounding
    from estimates
    where is_most_precautionary
    union all by name
    select
        'walleye_and_sauger/recommended' as figure,
        advised_quota_kg as msy,
        (select sum(rounding) filter (is_most_precautionary) from estimates) as rounding
    from {{ ref('combined_quota') }}
    where basis = 'published'
)

select
    cells.report_id,
    cells.table_id,
    cells.cell,
    'formula' as identity,
    computed.msy / 1000 as computed,
    cells.rounding + computed.rounding / 1000 as tolerance,
    case
        when computed.is_from_r_and_k
            then
                'The north and south MSYs are not printed, so they are taken as r K / 4 of the'
                || ' printed medians, which is not quite the median of r K / 4.'
    end as reason
from {{ ref('stg_manitoba__cells') }} as cells
left join computed on cells.cell = computed.figure || '/msy_t'
where cells.table_id = 'text_advice' and not contains(cells.cell, 'previous_year')
