select
    'sauger' as species,
    'manitoba' as lake,
    keys['year']::integer as year,
    'south' as area,
    round(value * 1000) as harvest_kg,
    source,
    {{ source_key() }},
    rounding * 1000 as rounding
from {{ ref('stg_manitoba__cells') }}
where table_id = 'text_harvest' and column_name = 'sauger_south_t' and value is not null
