-- The age-length key, for surveys and harvests alike. It starts from key_fish: each key's measured
-- and aged fish by length class and age. These are the classes whose aged fish serve each class:
-- itself and then the nearest, until they hold least_aged fish, or as many as were measured in it.
with classes as (
    select
        key_id,
        length_class,
        coalesce(sum(measured_fish), 0) as measured_fish,
        coalesce(sum(aged_fish), 0) as aged_fish,
        max(least_aged) as least_aged,
        min(age) as youngest,
        max(age) as oldest
    from key_fish
    group by key_id, length_class
),

pairs as (
    select
        served.key_id,
        served.length_class,
        served.measured_fish,
        served.least_aged,
        serving.length_class as key_class,
        serving.aged_fish,
        serving.length_class - served.length_class as step,
        sum(serving.aged_fish) over (this_class order by abs(step) nulls last)
        - sum(serving.aged_fish) over (partition by served.key_id, served.length_class, abs(step))
            as nearer_fish,
        coalesce(
            min(abs(step)) over this_class <= greatest(1, (served.length_class + 0.5) / 5), true
        ) as is_near,
        -- The ages that the fish on either side of it leave possible.
        max(serving.youngest) filter (where step < 0) over this_class as least_age,
        min(serving.oldest) filter (where step > 0) over this_class as most_age
    from classes as served
    inner join classes as serving on served.key_id = serving.key_id and serving.aged_fish > 0
    window this_class as (partition by served.key_id, served.length_class)
)

select
    * exclude (least_aged, aged_fish, step, nearer_fish),
    sum(aged_fish) over this_class as fish_in_key,
    min(key_class) over this_class as first_class,
    max(key_class) over this_class as last_class
from pairs
-- Sums of fractional counts are not exact.
where nearer_fish < greatest(least(least_aged, measured_fish) - 1e-9, 1e-9)
window this_class as (partition by key_id, length_class)
