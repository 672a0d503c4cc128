with cells as (
    select * from {{ ref('stg_wtg__cells') }}
    where table_id = 'text_on_unaccounted_harvest'
)

select
    'walleye' as species,
    'erie' as lake,
    year,
    if(length(keys['agency']) = 2, keys['agency'], null) as agency,
    keys['water'] as water,
    keys['fishery'] as fishery,
    max(value) filter (where column_name = 'harvest_fish') as harvest_fish,
    max(value) filter (where column_name = 'lowest_fish') as harvest_min_fish,
    max(value) filter (where column_name = 'highest_fish') as harvest_max_fish,
    case
        when year is null
            then 'Range of the latest creel surveys by ' || keys['agency'] || ', ' || keys['year']
    end as note,
    source,
    report_id as source_report_id,
    table_id as source_table_id,
    -- The estimate, or else the low end of the range.
    arg_min(cell, list_position(['harvest_fish', 'lowest_fish', 'highest_fish'], column_name))
        as source_cell
from cells
group by report_id, table_id, year, keys, source
