-- One quota covers both species; giving it to each would count it twice.
select
    'walleye_and_sauger' as species,
    'manitoba' as lake,
    keys['year']::integer as year,
    'MB' as agency,
    1::double as share,
    round(value * 1000) as tac,
    'kg' as tac_unit,
    source,
    {{ source_key() }},
    rounding * 1000 as rounding
from {{ ref('stg_manitoba__cells') }}
where table_id = 'text_harvest' and column_name = 'quota_t' and value is not null
