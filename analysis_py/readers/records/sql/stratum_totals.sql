-- Each stratum's harvest in fish and by weight. The sample's mean weight gives the one from the
-- other.
with sums as (
    select
        key_id,
        sum(measured_fish) as measured_fish,
        sum(weighed_fish) as weighed_fish,
        sum(aged_fish) as aged_fish,
        nullif(sum(measured_kg) / sum(measured_fish), 'nan') as mean_weight_kg
    from key_fish
    group by key_id
)

select
    *,
    if(is_by_weight, amount / mean_weight_kg, amount) as harvest_fish,
    if(is_by_weight, amount, amount * mean_weight_kg) as harvest_kg
from targets
left join sums using (key_id)
order by key_id
