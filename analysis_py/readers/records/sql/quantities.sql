-- Whatever is estimated of a fishery is, to first order, a sum over its harvest of a value for each
-- fish's age. These are those values, so that one formula gives every variance. The total weight
-- alone is a sum of weights, and has no value by age.
with by_age as (
    select
        fishery_id,
        age,
        listed_age,
        sum(harvest_fish) as fish,
        sum(fish) over this_fishery as total,
        sum(fish) over (partition by fishery_id, listed_age) / total as share,
        sum(age * fish) over this_fishery / total as mean_age
    from harvest_cells
    group by fishery_id, age, listed_age
    window this_fishery as (partition by fishery_id)
),

wanted as (
    select distinct
        fishery_id,
        unnest(['fish', 'share']) as name,
        listed_age as of_age,
        share
    from by_age
    union all by name
    select distinct
        fishery_id,
        unnest(['total_fish', 'total_kg', 'mean_age']) as name
    from by_age
)

select
    fishery_id,
    wanted.name,
    wanted.of_age,
    dense_rank() over (order by fishery_id, wanted.name, wanted.of_age)::integer as quantity,
    by_age.age,
    case wanted.name
        when 'fish' then (by_age.listed_age = wanted.of_age)::double
        when 'share'
            then ((by_age.listed_age = wanted.of_age)::double - wanted.share) / by_age.total
        when 'mean_age' then (by_age.age - by_age.mean_age) / by_age.total
        when 'total_fish' then 1
        when 'total_kg' then 0
    end as value
from wanted
inner join by_age using (fishery_id)
