select
    species,
    lake,
    year::integer as year,
    management_unit::integer as management_unit,
    agency::varchar as agency,
    gear::varchar as gear,
    catch_rate::double as catch_rate,
    catch_rate_unit::varchar as catch_rate_unit,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_catch_rate') }}
where replaced_by is null
order by all
