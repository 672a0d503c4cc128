-- Whatever stops the build once every check is in.
with advice as (
    select
        report_id,
        computed
    from ({{ union_of(['rec_advice', 'rec_surplus_production']) }})
),

idle_pins as (
    select
        concat(
            report_id, ' table ', table_id, ', cell ', cell, ': ',
            case
                when count(verdicts.cell) = 0 then 'its pin matches no check. Remove the row'
                else 'it is pinned more than once. Remove all but one row'
            end,
            ' from ', {{ pin_file('report_id') }}, '.'
        ) as finding
    from {{ ref('pins') }}
    left join {{ ref('verdicts') }} as verdicts using (report_id, table_id, cell, identity)
    group by report_id, table_id, cell, identity
    having count(verdicts.cell) != 1
),

idle_reports as (
    select
        case
            when report_id not in (
                select report_id from {{ ref('printed_checks') }}
                where computed is not null
            ) then report_id || ': none of its printed numbers is recomputed. Check its family.'
            when report_id not in (
                select report_id from advice
                where computed is not null
            ) then report_id || ': none of its advice is recomputed. Check its advice_method.'
        end as finding
    from {{ ref('dim_report') }}
    where is_from_user is not true
)

select distinct finding
from (
    select finding from {{ ref('verdicts') }}
    union all
    select finding from idle_pins
    union all
    select finding from idle_reports
)
where finding is not null
