with legend (report_id, season, statistic, index_unit, remark) as (
    values
    (
        'wtg-2005', null, null, 'index',
        'The report states no unit, and its values for 2000-2004 differ from those of wtg-2026.'
    ),
    ('wtg-2026', 'summer', 'mean', 'fish_per_hectare', 'The survey is made in August.')
)

select
    'walleye' as species,
    report_id,
    'west_basin_trawl_age0' as series,
    'erie' as lake,
    1 as management_unit,
    0 as age,
    cast(null as varchar) as agency,
    'trawl' as gear,
    season,
    statistic,
    index_unit,
    'Age-0 walleye in the west basin bottom trawls of Ohio and Ontario, by year class. '
    || remark as description
from legend
