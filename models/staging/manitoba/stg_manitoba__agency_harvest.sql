-- The harvest that counts against the combined quota.
select
    'walleye_and_sauger' as species,
    'manitoba' as lake,
    keys['year']::integer as year,
    null::integer as management_unit,
    'MB' as agency,
    true as in_tac_area,
    null::double as harvest_fish,
    null::double as harvest_lb,
    round(value * 1000) as harvest_kg,
    source
from {{ ref('stg_manitoba__cells') }}
where table_id = 'text_harvest' and column_name = 'combined_t' and value is not null
