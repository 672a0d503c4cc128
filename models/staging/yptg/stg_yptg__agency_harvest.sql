select
    'yellow_perch' as species,
    'erie' as lake,
    year,
    management_unit,
    agency,
    true as in_tac_area,
    value as harvest_lb,
    source,
    {{ source_key() }}
from {{ ref('stg_yptg__cells') }}
where table_id = '1.1' and measure = 'lb' and agency != 'total' and unit != 'lakewide'
