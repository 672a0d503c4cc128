-- Each fish of a set, and whether it counts. One that was not weighed gets the weight that its
-- length predicts, from a log-log regression over its species and lake.
with length_weight as (
    select
        species,
        lake,
        regr_slope(ln(weight_g), ln(length_mm)) as slope,
        regr_intercept(ln(weight_g), ln(length_mm)) as intercept,
        var_samp(ln(weight_g)) * (1 - regr_r2(ln(weight_g), ln(length_mm))) as variance
    from set_fish
    where weight_g > 0 and length_mm > 0
    group by species, lake
    having count(distinct length_mm) >= 10
)

select
    set_fish.*,
    coalesce(
        set_fish.weight_g,
        exp(fit.intercept + fit.slope * ln(nullif(set_fish.length_mm, 0)) + fit.variance / 2)
    ) / 1000 as weight_kg,
    -- Null where a minimum applies and the mesh is unknown.
    sets.count_minimum_mesh_mm = 0 or round(set_fish.mesh_mm) >= round(sets.count_minimum_mesh_mm)
        as is_counted,
    sets.weight_minimum_mesh_mm = 0 or round(set_fish.mesh_mm) >= round(sets.weight_minimum_mesh_mm)
        as is_weighed_in
from set_fish
inner join set_species as sets
    on set_fish.set_number = sets.set_number and set_fish.species = sets.species
left join length_weight as fit on set_fish.species = fit.species and set_fish.lake = fit.lake
