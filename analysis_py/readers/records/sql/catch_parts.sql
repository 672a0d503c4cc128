-- Each part's catch beside its sample. Where only the number or only the weight of a catch is
-- given, the sample's mean weight gives the other.
with sums as (
    select
        part,
        set_number,
        species,
        has_set_catch,
        min(size_group) as size_group,
        min(mesh_mm) filter (where is_count) as mesh_mm,
        count(distinct coalesce(size_group, '')) filter (where is_count) > 1
        or count(distinct size_group) > 1
        or count(distinct coalesce(size_group, '')) filter (where is_measured) > 1
            as mixes_size_groups,
        count(distinct round(mesh_mm)) filter (where is_count) > 1 as mixes_meshes,
        first(source order by is_count desc, length(source) asc, source asc) as source,
        coalesce(sum(fish), 0) as listed_fish,
        coalesce(sum(fish) filter (where is_measured), 0) as measured_fish,
        if(
            bool_and(weight_kg is not null) filter (where is_measured),
            sum(fish * weight_kg) filter (where is_measured) / measured_fish,
            null
        ) as mean_kg,
        coalesce(sum(catch_fish), 0) as counted_fish,
        coalesce(sum(catch_kg), 0) as weighed_kg,
        coalesce(sum(catch_kg) filter (where catch_fish is null), 0) as uncounted_kg,
        coalesce(sum(catch_fish) filter (where catch_kg is null), 0) as unweighed_fish,
        coalesce(sum(fish) filter (where weight_g is null), 0) as listed_unweighed_fish
    from catch_lines
    group by part, set_number, species, has_set_catch
)

select
    *,
    -- No catch is estimated at fewer fish than were measured.
    case
        when uncounted_kg = 0 then counted_fish
        when mean_kg > 0 then greatest(counted_fish + uncounted_kg / mean_kg, listed_fish)
    end as catch_fish,
    weighed_kg + if(unweighed_fish = 0, 0, unweighed_fish * mean_kg) as catch_kg,
    if(
        has_set_catch,
        greatest(unweighed_fish - listed_fish + listed_unweighed_fish, 0),
        listed_unweighed_fish
    ) as estimated_fish
from sums
order by part
