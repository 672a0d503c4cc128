with gate as (
    select
        if(count(*) = 0, true, error(
            'The reports do not reconcile; docs/agreement.md says what to do.' || chr(10)
            || string_agg(finding, chr(10) order by finding)
        )) as passed
    from {{ ref('reconciliation_findings') }}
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
    reason,
    outcome
from {{ ref('verdicts') }}
cross join gate
where gate.passed
order by all
