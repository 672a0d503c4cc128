-- The cells of the perch reports, with what their rows, columns and table numbers say about them.
-- `unit` is 1 to 4 or lakewide. A dash is left out; an unreadable cell stays, with a null value.
with placed as (
    select
        *,
        table_id in ('1.2', '1.3', '1.4', '1.5') as is_gear_table,
        regexp_matches(table_id, '^2\.1\.[1-4]$') as is_yield_table
    from {{ ref('stg_report_cells') }}
    where family = 'yptg' and printed_text is distinct from '--'
)

select
    *,
    case
        when is_gear_table then (right(table_id, 1)::integer - 1)::varchar
        when is_yield_table then right(table_id, 1)
        when table_id = '1.6' then replace(split_part(column_name, '_', 1), 'mu', '')
        else replace(keys['unit'], 'total', 'lakewide')
    end as unit,
    try_cast(unit as integer) as management_unit,
    case table_id
        when '1.6' then report_year - 1
        when '1.7' then try_cast(column_name as integer)
        else try_cast(keys['year'] as integer)
    end as year,
    if(is_gear_table or table_id = '1.1', split_part(column_name, '_', 1), keys['agency'])
        as agency,
    if(is_gear_table, column_name[4:], keys['gear']) as gear,
    keys['age'] as age_group,
    -- 2+, 3+ and total pool other rows; 6+ is an age of its own.
    try_cast(replace(keys['age'], '6+', '6') as integer) as age,
    case
        when table_id in ('1.1', '1.6') then split_part(column_name, '_', 2)
        else coalesce(keys['measure'], keys['figure'], column_name)
    end as measure,
    -- Without the report's own years: biomass_last_million_kg, ssb_this_kg, recruits_next.
    replace(
        replace(replace(measure, '_' || (report_year - 1), '_last'), '_' || report_year, '_this'),
        '_' || (report_year + 1),
        '_next'
    ) as yearless_measure
from placed
