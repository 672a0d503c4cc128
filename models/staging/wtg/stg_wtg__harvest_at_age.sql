select
    'walleye' as species,
    'erie' as lake,
    advice_year - 1 as year,
    management_unit,
    agency,
    gear,
    age,
    age = 7 as is_plus_group,
    value as harvest_fish,
    source,
    {{ source_key() }},
    rounding
from {{ ref('stg_wtg__cells') }}
where
    subject = 'harvest_at_age'
    and management_unit is not null
    and agency is not null
    and gear is not null
    and age is not null
