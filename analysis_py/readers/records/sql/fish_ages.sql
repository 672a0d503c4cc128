-- Each set's catch at age. A fish that was not aged is shared among the ages by the key, if its
-- class is near an aged one. Without a length, it is shared as all the aged fish are. What the key
-- cannot place has a null age.
with unaged as (
    select
        species,
        set_number,
        key_id,
        key_class,
        class_mm,
        measured_fish > 0 as is_measured,
        sum(catch_fish) as fish,
        first(source order by length(source), source) as source
    from caught_fish
    where age is null and is_counted
    group by all
),

keyed as (
    select
        unaged.*,
        age_key.age,
        age_key.share,
        age_key.least_age,
        age_key.most_age,
        unaged.is_measured and age_key.is_near as is_placed
    from unaged
    inner join age_key
        on
            unaged.key_id = age_key.key_id
            and unaged.key_class is not distinct from age_key.length_class
)

select
    species,
    set_number,
    age,
    fish * share as fish,
    0 as aged_fish
from keyed
where is_placed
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
    key_class * class_mm as length_mm,
    class_mm,
    is_measured,
    least_age,
    most_age,
    source
from keyed
where not is_placed
