-- Each set's count at age. A fish that was not aged is shared among the ages by that year's
-- age-length key: the aged fish of its 25 mm class, or of the nearest class that has any.
-- Without a length, it is shared as all the aged fish are.
with classed as (
    select
        *,
        floor(length_mm / 25) as length_class,
        -- 999 and the like stand for an unknown age.
        if(age < 99, floor(age), null)::integer as whole_age
    from caught_fish
),

aged as (
    select
        species,
        lake,
        survey,
        year,
        length_class,
        whole_age,
        count(*) as fish
    from classed
    where whole_age is not null
    group by all
),

unaged as (
    select
        species,
        lake,
        survey,
        year,
        set_number,
        length_class,
        count(*) as fish
    from classed
    where whole_age is null and is_counted
    group by all
),

nearest as (
    select
        unaged.*,
        aged.whole_age,
        aged.fish as aged_fish
    from unaged
    inner join aged using (species, lake, survey, year)
    qualify rank() over (
        partition by unaged.species, unaged.set_number, unaged.length_class
        order by abs(aged.length_class - unaged.length_class) nulls last
    ) = 1
)

select
    species,
    set_number,
    whole_age as age,
    fish * aged_fish / sum(aged_fish) over (partition by species, set_number, length_class) as fish,
    0 as aged_fish
from nearest
union all
select
    species,
    set_number,
    whole_age as age,
    count(*) as fish,
    count(*) as aged_fish
from classed
where whole_age is not null and is_counted
group by all
