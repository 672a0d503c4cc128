select
    'walleye' as species,
    report_id,
    'west_basin_trawl_age0' as series,
    'erie' as lake,
    1 as management_unit,
    0 as age,
    cast(null as varchar) as agency,
    'trawl' as gear,
    trawl_season as season,
    trawl_statistic as statistic,
    trawl_unit as index_unit,
    concat_ws(
        ' ',
        'Age-0 walleye in the west basin bottom trawls of Ohio and Ontario, by year class.',
        trawl_remark
    ) as description
from {{ ref('stg_reports') }}
where family = 'wtg'
