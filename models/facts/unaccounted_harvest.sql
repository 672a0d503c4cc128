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
    source
from cells
group by year, keys, source
order by year, agency, water, fishery
