with cells as (
    select
        *,
        -- Sport effort is printed in thousands.
        if(gear = 'sport', 1000, 1) as multiplier
    from {{ ref('stg_wtg__cells') }}
    where subject = 'effort' and year is not null and agency is not null
)

select
    'walleye' as species,
    'erie' as lake,
    year,
    management_unit,
    agency,
    gear,
    round(value * multiplier) as effort,
    case
        when gear = 'gill_net' then 'km'
        -- Ontario's later creel surveys count rods, not anglers.
        when agency = 'ON' and year >= rod_hours_from then 'rod_hours'
        else 'angler_hours'
    end as effort_unit,
    source,
    {{ source_key() }},
    rounding * multiplier as rounding
from cells
