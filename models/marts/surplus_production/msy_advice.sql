-- The printed advice stands beside the printed harvest, even if a user has revised that.
with harvests as (
    select
        'published' as basis,
        *
    from {{ ref('merged_harvest') }}
    where is_newest_printed
    union all by name
    select
        'refit' as basis,
        *
    from {{ ref('fct_harvest') }}
),

stock_harvests as (
    select
        harvests.basis,
        stocks.stock_id,
        harvests.year,
        round({{ sum_if_known('harvest_kg') }}, 3) as kg,
        round({{ sum_if_known('harvest_fish') }}, 3) as fish
    from harvests
    inner join {{ ref('dim_stock') }} as stocks using (species, lake)
    where
        (stocks.first_unit is null or harvests.management_unit >= stocks.first_unit)
        and (stocks.last_unit is null or harvests.management_unit <= stocks.last_unit)
    group by all
)

select
    stock_id,
    year,
    basis,
    method,
    index_name,
    assessment_id,
    msy,
    msy_lower,
    msy_upper,
    row_number() over (
        partition by basis, stock_id, unit order by msy, method, index_name, assessment_id
    ) = 1 as is_most_precautionary,
    if(unit = 'fish', fish, kg) as harvest,
    harvest / msy as harvest_over_msy,
    unit,
    is_simulated,
    note
from {{ ref('msy_candidates') }}
left join stock_harvests using (basis, stock_id, year)
order by stock_id, basis, msy, method, index_name, assessment_id
