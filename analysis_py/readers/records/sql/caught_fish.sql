-- Each measured fish with its share of its part's catch, and whether it is in the indices. A part
-- of which none was measured has one row, with no length or age.
with measured as (
    select * from catch_lines
    where is_measured
),

shares as (
    select
        parts.set_number,
        parts.species,
        coalesce(measured.source, parts.source) as source,
        if(measured.part is null, parts.mesh_mm, measured.mesh_mm) as mesh_mm,
        measured.length_mm,
        measured.weight_g,
        measured.age,
        coalesce(measured.fish, 0) as measured_fish,
        coalesce(measured.fish / parts.measured_fish, 1) as share,
        coalesce(measured.fish * (parts.catch_fish / parts.measured_fish), share * parts.catch_fish)
            as catch_fish,
        parts.estimated_fish * share as estimated_fish,
        parts.catch_kg * share * if(parts.mean_kg > 0, measured.weight_kg / parts.mean_kg, 1)
            as catch_kg,
        -- Without weights, a catch that was weighed whole cannot be divided among its meshes.
        parts.mean_kg is null and parts.mesh_mm is null as is_undivided
    from catch_parts as parts
    left join measured on parts.part = measured.part
    where parts.counted_fish + parts.weighed_kg > 0
)

select
    shares.* exclude (share, is_undivided, catch_kg),
    if(shares.is_undivided and sets.weight_minimum_mesh_mm > 0, null, shares.catch_kg) as catch_kg,
    sets.lake,
    sets.survey,
    sets.year,
    floor(shares.length_mm / 25) as length_class,
    sets.key_id,
    sets.class_mm,
    floor(shares.length_mm / sets.class_mm) as key_class,
    -- Null where a minimum applies and the mesh is unknown.
    sets.count_minimum_mesh_mm = 0 or round(shares.mesh_mm) >= round(sets.count_minimum_mesh_mm)
        as is_counted,
    sets.weight_minimum_mesh_mm = 0 or round(shares.mesh_mm) >= round(sets.weight_minimum_mesh_mm)
        as is_weighed_in
from shares
inner join set_species as sets
    on shares.set_number = sets.set_number and shares.species = sets.species
order by length(shares.source), shares.source
