select
    species,
    lake,
    year::integer as year,
    management_unit::integer as management_unit,
    agency::varchar as agency,
    share::double as share,
    tac::double as tac,
    tac_unit::varchar as tac_unit,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_allocation') }}
where replaced_by is null
order by all
