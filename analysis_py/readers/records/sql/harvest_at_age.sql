-- An age that no sample held is a zero: from 1 to the plus group, or to the oldest of the species
-- and lake. The effective sample size is sum p (1 - p) / sum var p.
with caught as (
    select
        fishery_id,
        listed_age as age,
        sum(harvest_fish) as fish,
        nullif(sum(harvest_kg), 'nan') as kg,
        fish / sum(fish) over (partition by fishery_id) as share
    from harvest_cells
    group by fishery_id, listed_age
),

spans as (
    select distinct
        fishery_id,
        least(min(caught.age) over population, 1) as youngest,
        coalesce(fisheries.plus_age, max(caught.age) over population) as oldest
    from fisheries
    inner join caught using (fishery_id)
    window population as (partition by fisheries.species, fisheries.lake)
),

ages as (
    select
        fishery_id,
        unnest(generate_series(youngest, oldest)) as age
    from spans
),

errors as (
    select
        fishery_id,
        of_age as age,
        max(variance) filter (where name = 'fish') as variance,
        max(variance) filter (where name = 'share') as share_variance
    from quantity_errors
    group by fishery_id, of_age
)

select
    fisheries.*,
    age,
    coalesce(age = fisheries.plus_age, false) as is_plus_group,
    coalesce(caught.fish, 0) as harvest_fish,
    sqrt(coalesce(errors.variance, 0)) as harvest_fish_se,
    -- Shares without any variance have none, whatever the rounding leaves.
    if(
        sum(errors.share_variance) over this_fishery > 1e-18,
        sum(caught.share * (1 - caught.share)) over this_fishery
        / sum(errors.share_variance) over this_fishery,
        null
    ) as effective_sample_size,
    caught.kg / caught.fish as mean_weight_kg
from fisheries
inner join ages using (fishery_id)
left join caught using (fishery_id, age)
left join errors using (fishery_id, age)
window this_fishery as (partition by fishery_id)
order by fishery_id, age
