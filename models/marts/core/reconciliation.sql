with analysed as (
    select null::varchar as "report_id", null::varchar as "table_id", null::varchar as "cell", null::varchar as "identity", null::double as "computed", null::double as "tolerance", null::varchar as "reason" where false
),

all_checks as (
    select * from {{ ref('printed_checks') }}
    union all by name
    select * from ({{ judged('analysed') }})
)

select
    report_id,
    table_id as "table",
    cell,
    identity,
    printed,
    computed,
    tolerance,
    status,
    reason
from all_checks
order by all
