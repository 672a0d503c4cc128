with analysed as (
    {{ union_of(['rec_life_history', 'rec_manitoba_advice', 'rec_advice']) }}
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
