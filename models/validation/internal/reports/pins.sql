-- The known differences between a printed number and ours. Rows of a report that share a reason_id
-- share a reason, which one of them states.
select
    report_id,
    table_id,
    cell,
    identity,
    printed,
    computed,
    reason_id,
    reason as stated_reason,
    if(count(distinct reason) over sharing = 1, max(reason) over sharing, null) as reason
from ({{ of_each_report('differences') }})
window sharing as (partition by report_id, reason_id)
