-- A key for each survey and year, of the fish as they were sampled. One aged fish serves a class.
select
    key_id,
    key_class as length_class,
    floor(age)::integer as age,
    sum(measured_fish) as measured_fish,
    sum(measured_fish) filter (where caught_fish.age is not null) as aged_fish,
    0 as least_aged
from caught_fish
group by all
