-- The rows that count a set's catch, and those that sample it. Without a row of set_catches, a
-- species' fish are both. A part is a size group in a mesh, as far as both kinds of row tell them.
with lines as (
    select
        set_number,
        species,
        size_group,
        mesh_mm,
        source,
        true as is_count,
        true as has_set_catch,
        catch_fish,
        catch_kg
    from set_catches
    union all by name
    select
        *,
        not has_set_catch as is_count,
        if(has_set_catch, null, fish) as catch_fish,
        if(has_set_catch, null, fish * weight_kg) as catch_kg
    from sampled_fish
),

labels as (
    select
        set_number,
        species,
        coalesce(
            bool_or(size_group is not null) filter (where is_count)
            = bool_or(size_group is not null) filter (where is_measured),
            true
        ) as is_by_size_group,
        coalesce(
            bool_or(mesh_mm is not null) filter (where is_count)
            = bool_or(mesh_mm is not null) filter (where is_measured),
            true
        ) as is_by_mesh
    from lines
    group by set_number, species
)

select
    lines.*,
    dense_rank() over (
        order by
            lines.set_number,
            lines.species,
            if(labels.is_by_size_group, lines.size_group, null),
            if(labels.is_by_mesh, round(lines.mesh_mm), null)
    ) as part
from lines
inner join labels on lines.set_number = labels.set_number and lines.species = labels.species
