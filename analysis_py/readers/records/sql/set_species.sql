-- Every set, for every species that its survey has ever recorded, so that empty sets count.
with records as (
    select * from set_fish
    union all by name
    select * from set_catches
),

recorded as (
    select
        lake,
        survey,
        species,
        row_number() over (order by lake, survey, species) as number
    from records
    group by lake, survey, species
),

minimums as (
    select
        stocks.*,
        assumptions.name as assumption,
        assumptions.value
    from assumptions
    inner join stocks on assumptions.stock_id = stocks.stock_id
    where assumptions.name like '%_index_minimum_mesh_mm'
),

-- A tow has no mesh, and a minimum cannot be applied to a survey that never records one.
with_meshes as (
    select distinct
        lake,
        survey
    from records
    where mesh_mm is not null
)

select
    sets.*,
    recorded.species,
    10000 * recorded.number + sets.year as key_id,
    coalesce(rules.length_class_mm, sets.usual_class_mm) as class_mm,
    coalesce(max(minimums.value) filter (where minimums.assumption like 'count%'), 0)
        as count_minimum_mesh_mm,
    coalesce(max(minimums.value) filter (where minimums.assumption like 'weight%'), 0)
        as weight_minimum_mesh_mm
from sets
inner join recorded on sets.lake = recorded.lake and sets.survey = recorded.survey
left join ageing_rules as rules on sets.lake = rules.lake and recorded.species = rules.species
left join with_meshes on sets.lake = with_meshes.lake and sets.survey = with_meshes.survey
left join minimums
    on
        with_meshes.survey is not null
        and sets.swept_ha is null
        and sets.lake = minimums.lake
        and recorded.species = minimums.species
        and coalesce(sets.management_unit >= minimums.first_unit, true)
        and coalesce(sets.management_unit <= minimums.last_unit, true)
group by all
order by all
