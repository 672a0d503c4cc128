-- The report does not say whether these means are arithmetic or geometric, so they must not
-- join a user's delivery index.
select
    replace(column_name, '_kg_per_delivery', '') as species,
    'manitoba' as lake,
    keys['year']::integer as year,
    'MB' as agency,
    'gill_net' as gear,
    value as catch_rate,
    'kg_per_delivery' as catch_rate_unit,
    source,
    {{ source_key() }},
    rounding
from {{ ref('stg_manitoba__cells') }}
where table_id = 'text_harvest' and ends_with(column_name, '_per_delivery') and value is not null
