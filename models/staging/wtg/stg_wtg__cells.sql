-- The cells of the walleye reports, with their row and column names decoded. A stratum is null
-- where the cell is a total over it. Cells with nothing to report ('--', 'NA') are dropped;
-- unreadable ones stay, with a null value.
with conventions as (
    select
        report_id,
        creel_years,
        rod_hours_from
    from {{ ref('stg_reports') }}
)

select
    report_id,
    report_year as advice_year,
    advice_method,
    table_id,
    -- The reports number Tables 1 to 8 alike. Tables 9 and 10 are told apart by their rows.
    case table_id
        when '1' then 'tac_and_harvest'
        when '2' then 'harvest'
        when '3' then 'effort'
        when '4' then 'rate'
        when '5' then 'harvest_at_age'
        when '6' then 'age_composition'
        when '7' then 'mean_age'
        when '8' then 'abundance'
        when '9' then if(map_contains(keys, 'year_class'), 'trawl', 'advice')
        when '10' then if(map_contains(keys, 'year_class'), 'trawl', 'advice')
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
    -- A report that counts rod hours pools neither the effort nor the ages of Ontario's anglers.
    rod_hours_from is not null
    and subject in ('effort', 'mean_age')
    and ends_with(column_name, '_ON_sport') as is_outside_totals,
    creel_years,
    rod_hours_from,
    value,
    rounding,
    source
from {{ ref('stg_report_cells') }}
inner join conventions using (report_id)
where family = 'wtg' and (printed_text is null or printed_text not in ('--', 'NA'))
