-- Each row of a set's fish. One that was not weighed gets the weight that its length predicts, from
-- a log-log regression over its species and lake.
with counted as (
    select distinct
        set_number,
        species
    from set_catches
)

select
    set_fish.set_number,
    set_fish.species,
    set_fish.size_group,
    set_fish.mesh_mm,
    set_fish.length_mm,
    set_fish.weight_g,
    set_fish.age,
    set_fish.source,
    set_fish."count" as fish,
    coalesce(set_fish.weight_g, fit.factor * pow(nullif(set_fish.length_mm, 0), fit.slope)) / 1000
        as weight_kg,
    counted.species is not null as has_set_catch,
    -- A row with neither length nor age only tallies fish, unless it is one fish of a plain list.
    coalesce(set_fish.length_mm, set_fish.age) is not null
    or (set_fish."count" = 1 and set_fish.size_group is null and not has_set_catch) as is_measured
from set_fish
left join length_weight as fit on set_fish.curve = fit.curve
left join counted on set_fish.set_number = counted.set_number and set_fish.species = counted.species
where set_fish."count" > 0
