-- How each report's advice is recomputed after the gate.
select
    report_id,
    advice_method
from {{ ref('stg_reports') }}
order by all
