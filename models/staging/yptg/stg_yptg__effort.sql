select
    'yellow_perch' as species,
    'erie' as lake,
    year,
    management_unit,
    agency,
    gear,
    value as effort,
    case
        when gear = 'sport' then 'angler_hours'
        when gear = 'trap_net' then 'lifts'
        when starts_with(gear, 'gill_net') then 'km'
    end as effort_unit,
    source,
    {{ source_key() }},
    rounding
from {{ ref('stg_yptg__cells') }}
where is_gear_table and measure = 'effort'
