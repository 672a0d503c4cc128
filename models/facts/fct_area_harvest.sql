select
    species,
    lake,
    year::integer as year,
    area::varchar as area,
    harvest_kg::double as harvest_kg,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_area_harvest') }}
where replaced_by is null
order by all
