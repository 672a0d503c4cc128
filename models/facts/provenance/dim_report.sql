select
    report_id,
    title,
    author,
    year,
    lake
from {{ ref('stg_reports') }}
order by all
