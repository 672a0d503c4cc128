with cells as (
    select * from {{ ref('stg_yptg__cells') }}
),

legend as (
    select
        report_id,
        keys['series'] as code,
        max(printed_text) filter (column_name = 'agency') as agencies,
        max(printed_text) filter (column_name = 'site') as site,
        max(value) filter (column_name = 'unit')::integer as management_unit,
        max(value) filter (column_name = 'age')::integer as age,
        max(printed_text) filter (column_name = 'season') as season,
        coalesce(max(printed_text) filter (column_name = 'gear'), 'trawl') as gear,
        coalesce(max(printed_text) filter (column_name = 'statistic'), 'arithmetic') as statistic,
        max(printed_text) filter (column_name = 'depth_stratified') = 'yes' as is_stratified
    from cells
    where table_id in ('appendix_legend', 'appendix_4') and map_contains(keys, 'series')
    group by all
),

-- In Appendix Table 3a a final B marks a series stratified by depth, which the legend lists
-- without. The outer bay series of 3b has lost the letter that says nearshore or offshore.
printed_series as (
    select distinct
        report_id,
        column_name as series,
        table_id = 'appendix_3b' as is_named_by_match,
        table_id = 'appendix_3a' and ends_with(series, 'B') as has_b,
        case
            when has_b then series[:-2]
            when is_named_by_match then replace(series, 'OLP', 'OLPN')
            else series
        end as code
    from cells
    where starts_with(table_id, 'appendix_') and year is not null
)

select
    'yellow_perch' as species,
    report_id,
    series,
    'erie' as lake,
    management_unit,
    age,
    nullif(agencies, 'ON+OH') as agency,
    gear,
    season,
    statistic,
    if(gear = 'gill_net', 'fish_per_lift', reports.trawl_unit) as index_unit,
    concat(
        'Age-', age, ' yellow perch in unit ', management_unit, ': ',
        concat_ws(
            ' ',
            replace(agencies, '+', ' and '),
            replace(site, ' nearshore', ''),
            replace(season, 'june', 'June'),
            replace(gear, '_', ' ')
        ),
        ', ', statistic, ' mean',
        if(is_stratified or has_b, ', stratified by depth.', '.'),
        if(is_named_by_match, ' ' || reports.trawl_remark, '')
    ) as description
from printed_series
inner join legend using (report_id, code)
inner join {{ ref('stg_reports') }} as reports using (report_id)
