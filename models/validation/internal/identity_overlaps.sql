-- A row that pools units, agencies or meshes must not stand beside one of its own parts, or a sum
-- would count that part twice.
with leaves as (
    {% for name, amount in [
        ('harvest', 'coalesce(harvest_fish, harvest_kg)'),
        ('effort', 'effort'),
        ('harvest_at_age', 'harvest_fish')
    ] %}
        select
            '{{ name }}' as table_name,
            species,
            lake,
            year,
            management_unit,
            agency,
            gear,
            min(source) as source
        from {{ ref('fct_' ~ name) }}
        where {{ amount }} is not null
        group by all
        union all
    {% endfor %}
    select
        'allocation' as table_name,
        species,
        lake,
        year,
        management_unit,
        agency,
        null as gear,
        source
    from {{ ref('fct_allocation') }}
    where tac is not null
)

select
    'overlap_' || whole.table_name as identity,
    concat_ws(
        '/', whole.species, whole.lake, whole.year, whole.management_unit, whole.agency, whole.gear
    ) as subject,
    false as is_from_user,
    count(part.source) as miss,
    0 as allowed,
    format(
        '{} takes in {}. Keep the whole or the parts; a blank value withdraws a report''s row',
        whole.source, min(part.source)
    ) as detail
from leaves as whole
left join leaves as part
    on
        whole.table_name = part.table_name
        and whole.species = part.species
        and whole.lake = part.lake
        and whole.year = part.year
        and (whole.management_unit is null or whole.management_unit = part.management_unit)
        and (whole.agency is null or whole.agency = part.agency)
        and (
            whole.gear is null
            or part.gear in (whole.gear, whole.gear || '_small_mesh', whole.gear || '_large_mesh')
        )
        and (
            whole.management_unit is distinct from part.management_unit
            or whole.agency is distinct from part.agency
            or whole.gear is distinct from part.gear
        )
group by
    whole.table_name, whole.species, whole.lake, whole.year,
    whole.management_unit, whole.agency, whole.gear, whole.source
