select
    species,
    lake,
    year::integer as year,
    management_unit::integer as management_unit,
    agency::varchar as agency,
    gear::varchar as gear,
    mean_age_years::double as mean_age_years,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_mean_age') }}
where replaced_by is null
order by all
