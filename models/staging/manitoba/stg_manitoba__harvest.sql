-- Commercial harvest in round weight. Angling and subsistence catches are not recorded.
select
    replace(column_name, '_t', '') as species,
    'manitoba' as lake,
    keys['year']::integer as year,
    'MB' as agency,
    'gill_net' as gear,
    round(value * 1000) as harvest_kg,
    source,
    {{ source_key() }},
    rounding * 1000 as rounding
from {{ ref('stg_manitoba__cells') }}
where table_id = 'text_harvest' and column_name in ('walleye_t', 'sauger_t') and value is not null
