select
    'walleye' as species,
    'erie' as lake,
    year,
    management_unit,
    agency,
    gear,
    value as mean_age_years,
    source,
    {{ source_key() }},
    rounding
from {{ ref('stg_wtg__cells') }}
where subject = 'mean_age' and year is not null and agency is not null
