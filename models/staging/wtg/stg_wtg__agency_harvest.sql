select
    'walleye' as species,
    'erie' as lake,
    year,
    -- The TAC area is units 1 to 3 together; the east basin is unit 4.
    if(starts_with(column_name, 'east_'), 4, null) as management_unit,
    agency,
    starts_with(column_name, 'tac_area_') as in_tac_area,
    value as harvest_fish,
    source,
    {{ source_key() }}
from {{ ref('stg_wtg__cells') }}
where subject = 'tac_and_harvest' and keys['quantity'] = 'harvest' and agency is not null
