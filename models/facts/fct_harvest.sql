select
    species,
    lake,
    year::integer as year,
    management_unit::integer as management_unit,
    agency::varchar as agency,
    gear::varchar as gear,
    harvest_fish::double as harvest_fish,
    coalesce(harvest_lb, harvest_kg / {{ kg_per_lb() }})::double as harvest_lb,
    coalesce(harvest_kg, harvest_lb * {{ kg_per_lb() }})::double as harvest_kg,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_harvest') }}
where replaced_by is null
order by all
