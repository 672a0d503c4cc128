select
    'manitoba' as lake,
    keys['year']::integer as year,
    case column_name
        when 'manipogo' then 'north'
        when 'steeprock' then 'north'
        when 'lundar' then 'south'
        when 'whitemud' then 'south'
        when 'narrows' then 'narrows'
    end as area,
    column_name as site,
    value::integer as net_sets,
    source,
    {{ source_key() }}
from {{ ref('stg_manitoba__cells') }}
where table_id = '1' and value is not null
