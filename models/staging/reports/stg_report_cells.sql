-- Every cell of every report's seeds, one row each, with the report's errata applied.
with cells as (
    {{ printed_cells() }}
),

errata as (
    {{ of_each_report('errata') }}
),

corrected as (
    select
        cells.*,
        case errata.facts_use
            when 'implied' then errata.implied
            when 'nothing' then null
            else cells.printed_text
        end as used_text,
        errata.cell is not null as has_erratum
    from cells
    left join errata using (report_id, table_id, cell)
)

select
    report_id,
    reports.year as report_year,
    reports.family,
    reports.advice_method,
    table_id,
    cell,
    keys,
    column_name,
    printed_text,
    try_cast(printed_text as double) as printed,
    try_cast(used_text as double) as value,
    {{ half_last_digit('coalesce(printed_text, used_text)') }} as rounding,
    has_erratum,
    report_id || ' ' || case
        when regexp_matches(table_id, '^[0-9]') then 'Table ' || table_id
        when starts_with(table_id, 'appendix_') then 'Appendix Table ' || table_id[10:]
        when starts_with(table_id, 'figure_') then 'Figure ' || table_id[8:]
        else replace(table_id, '_', ' ')
    end as source
from corrected
inner join {{ ref('stg_reports') }} as reports using (report_id)
