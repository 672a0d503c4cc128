-- The harvest that counts against the combined quota.
select
    'walleye_and_sauger' as species,
    'manitoba' as lake,
    keys['year']::integer as year,
    null::integer as management_unit,
    'MB' as agency,
    true as in_tac_area,
    round(value * 1000) as harvest_kg,
    source,
    {{ source_key() }}
from {{ ref('stg_manitoba__cells') }}
where table_id = 'text_harvest' and column_name = 'combined_t' and value is not null
