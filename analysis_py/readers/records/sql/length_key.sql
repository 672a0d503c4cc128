-- The age-length key of each survey and year: the fish of each age in each length class, as they
-- were sampled.
select
    species,
    lake,
    survey,
    year,
    length_class,
    floor(age)::integer as age,
    sum(measured_fish) as aged_fish
from caught_fish
where caught_fish.age is not null
group by all
