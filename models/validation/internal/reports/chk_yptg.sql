-- Every check of the two perch reports. A topic gives `spread`, the most that the rounding of its
-- inputs can have moved the computed value; the tolerance adds the printed cell's own rounding.
with checks as (
    {{ union_of([
        'chk_yptg__harvest', 'chk_yptg__ages', 'chk_yptg__stock_sums', 'chk_yptg__stock_rates',
        'chk_yptg__repeats', 'chk_yptg__areas', 'chk_yptg__text'
    ]) }}
)

select
    report_id,
    table_id,
    cell,
    checks.identity,
    checks.computed,
    checks.spread + cells.rounding as tolerance,
    checks.reason
from checks
left join {{ ref('stg_yptg__cells') }} as cells using (report_id, table_id, cell)
order by all
