-- Each set's catch at age. A fish that was not aged is shared among the ages of its length class,
-- or of the nearest class that has any: the next one, or one within a fifth of its length. Without
-- a length, it is shared as all the aged fish are. What the key cannot place has a null age.
with unaged as (
    select
        species,
        lake,
        survey,
        year,
        set_number,
        length_class,
        measured_fish > 0 as is_measured,
        sum(catch_fish) as fish,
        first(source order by length(source), source) as source
    from caught_fish
    where age is null and is_counted
    group by all
),

classes as (
    select
        *,
        min(age) over this_class as youngest,
        max(age) over this_class as oldest
    from length_key
    window this_class as (partition by species, lake, survey, year, length_class)
),

nearest as (
    select
        unaged.*,
        classes.age,
        classes.aged_fish,
        classes.length_class - unaged.length_class as step,
        unaged.is_measured
        and coalesce(abs(step) <= greatest(1, (unaged.length_class + 0.5) / 5), true) as is_near,
        -- The ages that the fish on either side of it leave possible.
        max(classes.youngest) filter (where step < 0) over alike as least_age,
        min(classes.oldest) filter (where step > 0) over alike as most_age
    from unaged
    inner join classes using (species, lake, survey, year)
    window
        alike as (
            partition by unaged.species, unaged.set_number, unaged.length_class, unaged.is_measured
        )
    qualify rank() over (alike order by abs(step) nulls last) = 1
)

select
    species,
    set_number,
    age,
    fish * aged_fish / sum(aged_fish) over (partition by species, set_number, length_class) as fish,
    0 as aged_fish
from nearest
where is_near
union all by name
select
    species,
    set_number,
    floor(age)::integer as age,
    sum(catch_fish) as fish,
    sum(measured_fish) as aged_fish
from caught_fish
where caught_fish.age is not null and is_counted
group by all
union all by name
select distinct
    species,
    set_number,
    fish,
    0 as aged_fish,
    length_class,
    is_measured,
    least_age,
    most_age,
    source
from nearest
where not is_near
