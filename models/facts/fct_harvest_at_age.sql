select
    species,
    lake,
    year::integer as year,
    management_unit::integer as management_unit,
    agency::varchar as agency,
    gear::varchar as gear,
    age::integer as age,
    is_plus_group::boolean as is_plus_group,
    harvest_fish::double as harvest_fish,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_harvest_at_age') }}
where replaced_by is null
order by all
