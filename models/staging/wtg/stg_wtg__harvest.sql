with cells as (
    select
        *,
        -- Ontario surveys its anglers now and then, and repeats the result until the next survey.
        case
            when agency = 'ON' and gear = 'sport'
                then list_max([survey for survey in creel_years if survey <= year])
        end as creel_year
    from {{ ref('stg_wtg__cells') }}
    where subject = 'harvest' and year is not null and agency is not null
)

select
    'walleye' as species,
    'erie' as lake,
    year,
    management_unit,
    agency,
    gear,
    value * 1000 as harvest_fish,
    source || if(year > creel_year, ', carried forward from ' || creel_year, '') as source,
    {{ source_key() }},
    rounding * 1000 as rounding
from cells
