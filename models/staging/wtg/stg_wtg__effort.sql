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
        -- Ontario's creel surveys have counted rods, not anglers, since 2014.
        when agency = 'ON' and year >= 2014 then 'rod_hours'
        else 'angler_hours'
    end as effort_unit,
    source,
    cell as source_cell,
    rounding * multiplier as rounding
from cells
