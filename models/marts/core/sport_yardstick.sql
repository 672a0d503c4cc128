with yardsticks as (
    select
        stocks.species,
        stocks.lake,
        max(assumptions.value) as yardstick
    from {{ ref('assumptions') }} as assumptions
    inner join {{ ref('dim_stock') }} as stocks using (stock_id)
    where assumptions.name = 'sport_yardstick'
    group by all
)

select
    species,
    lake,
    year,
    cpue as fish_per_angler_hour,
    yardstick,
    cpue >= yardstick as is_met
from {{ ref('cpue') }}
inner join yardsticks using (species, lake)
where level = 'lake' and gear = 'sport' and unit = 'fish_per_angler_hour'
order by all
