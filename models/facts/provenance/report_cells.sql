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
from {{ ref('stg_report_cells') }}
order by all
