-- Each row of a set's fish. One that was not weighed gets the weight that its length predicts, from
-- a log-log regression over its species and lake.
with weighed as (
    select
        species,
        lake,
        length_mm,
        weight_g,
        unnest(range(ceil("count")::bigint)) as copy_number
    from set_fish
    where weight_g > 0 and length_mm > 0
),

length_weight as (
    select
        species,
        lake,
        regr_slope(ln(weight_g), ln(length_mm)) as slope,
        regr_intercept(ln(weight_g), ln(length_mm)) as intercept,
        var_samp(ln(weight_g)) * (1 - regr_r2(ln(weight_g), ln(length_mm))) as variance
    from weighed
    group by species, lake
    having count(distinct length_mm) >= 10
),

counted as (
    select distinct
        set_number,
        species
    from set_catches
)

select
    set_fish.* exclude ("count"),
    set_fish."count" as fish,
    coalesce(
        set_fish.weight_g,
        exp(fit.intercept + fit.slope * ln(nullif(set_fish.length_mm, 0)) + fit.variance / 2)
    ) / 1000 as weight_kg,
    counted.species is not null as has_set_catch,
    -- A row with neither length nor age only tallies fish, unless it is one fish of a plain list.
    coalesce(set_fish.length_mm, set_fish.age) is not null
    or (set_fish."count" = 1 and set_fish.size_group is null and not has_set_catch) as is_measured
from set_fish
left join length_weight as fit on set_fish.species = fit.species and set_fish.lake = fit.lake
left join counted on set_fish.set_number = counted.set_number and set_fish.species = counted.species
where set_fish."count" > 0
