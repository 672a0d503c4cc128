with cells as (
    {{ union_of([
        'cells_manitoba_2023',
        'cells_wtg_2005',
        'cells_wtg_2026',
        'cells_yptg_2007',
        'cells_yptg_2021',
    ]) }}
)

select
    report_id,
    table_id,
    cell,
    printed_text,
    printed,
    value,
    rounding,
    has_erratum,
    source
from cells
order by all
