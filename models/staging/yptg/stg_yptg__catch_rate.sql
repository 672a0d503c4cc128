-- A sport rate is that of anglers who sought perch, so it is not harvest over effort, and rate
-- times effort is not a harvest in fish.
select
    'yellow_perch' as species,
    'erie' as lake,
    year,
    management_unit,
    agency,
    gear,
    value as catch_rate,
    'fish_per_angler_hour' as catch_rate_unit,
    source,
    {{ source_key() }},
    rounding
from {{ ref('stg_yptg__cells') }}
where is_gear_table and measure = 'rate' and gear = 'sport'
