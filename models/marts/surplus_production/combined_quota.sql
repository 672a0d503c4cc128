-- Walleye and sauger share one quota, so advice needs both, assessed to the same year.
with advised as (
    select
        stocks.lake,
        advice.year,
        advice.basis,
        sum(advice.msy) filter (stocks.species = 'walleye') as walleye_msy_kg,
        sum(advice.msy) filter (stocks.species = 'sauger') as sauger_msy_kg,
        if(count(advice.harvest) = 2, sum(advice.harvest), null) as harvest_kg,
        bool_or(advice.is_simulated) as is_simulated
    from {{ ref('msy_advice') }} as advice
    inner join {{ ref('dim_stock') }} as stocks using (stock_id)
    where
        advice.is_most_precautionary
        and advice.unit = 'kg'
        and coalesce(stocks.first_unit, stocks.last_unit) is null
        and stocks.species in ('walleye', 'sauger')
    group by all
    having count(*) = 2 and count(distinct stocks.species) = 2
),

allocations as (
    select
        'published' as basis,
        *
    from {{ ref('merged_allocation') }}
    where is_newest_printed
    union all by name
    select
        'refit' as basis,
        *
    from {{ ref('fct_allocation') }}
),

quotas as (
    select
        basis,
        lake,
        year,
        round(sum(tac), 3) as quota_in_force_kg
    from allocations
    where species = 'walleye_and_sauger' and tac_unit = 'kg'
    group by all
)

select
    lake,
    year,
    basis,
    walleye_msy_kg,
    sauger_msy_kg,
    walleye_msy_kg + sauger_msy_kg as advised_quota_kg,
    quota_in_force_kg,
    harvest_kg,
    harvest_kg / advised_quota_kg as harvest_over_advised_quota,
    harvest_kg / nullif(quota_in_force_kg, 0) as harvest_over_quota_in_force,
    is_simulated
from advised
left join quotas using (basis, lake, year)
order by lake, basis
