-- The cells of both walleye reports, with their row and column names decoded. A stratum is null
-- where the cell is a total over it. Cells with nothing to report ('--', 'NA') are dropped;
-- unreadable ones stay, with a null value.
with cells as (
    select
        *,
        2005 as advice_year
    from {{ ref('cells_wtg_2005') }}
    union all
    select
        *,
        2026 as advice_year
    from {{ ref('cells_wtg_2026') }}
)

select
    report_id,
    advice_year,
    table_id,
    -- The reports number Tables 1 to 8 alike, and swap 9 and 10.
    case table_id
        when '1' then 'tac_and_harvest'
        when '2' then 'harvest'
        when '3' then 'effort'
        when '4' then 'rate'
        when '5' then 'harvest_at_age'
        when '6' then 'age_composition'
        when '7' then 'mean_age'
        when '8' then 'abundance'
        when '9' then if(advice_year = 2005, 'trawl', 'advice')
        when '10' then if(advice_year = 2005, 'advice', 'trawl')
        when '11' then 'east_basin'
        else table_id
    end as subject,
    cell,
    subject || ':' || cell as address,
    keys,
    regexp_replace(cell, '/[^/]*$', '') as row_name,
    column_name,
    try_cast(coalesce(keys['year'], keys['year_class']) as integer) as year,
    try_cast(
        coalesce(keys['unit'], regexp_extract(column_name, '^mu([1-4])_', 1)) as integer
    ) as management_unit,
    nullif(regexp_extract(column_name, '(^|_)(MI|OH|ON|PA|NY)(_|$)', 2), '') as agency,
    case
        when ends_with(column_name, '_sport') then 'sport'
        when ends_with(column_name, '_commercial') then 'gill_net'
    end as gear,
    try_cast(coalesce(
        -- '3+' is a total over ages, not the plus group.
        replace(coalesce(keys['age'], keys['row']), '7+', '7'),
        regexp_extract(column_name, '^age_([0-9]+)(_plus)?$', 1)
    ) as integer) as age,
    -- The report of 2026 pools neither the effort (rod hours) nor the ages of Ontario's anglers.
    advice_year = 2026
    and subject in ('effort', 'mean_age')
    and ends_with(column_name, '_ON_sport') as is_outside_totals,
    value,
    rounding,
    source
from cells
where printed_text is null or printed_text not in ('--', 'NA')
