select
    species,
    lake,
    year::integer as year,
    management_unit::integer as management_unit,
    agency::varchar as agency,
    gear::varchar as gear,
    effort::double as effort,
    effort_unit::varchar as effort_unit,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_effort') }}
where replaced_by is null
order by all
