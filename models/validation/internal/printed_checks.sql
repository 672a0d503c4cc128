-- The printed numbers that follow from other printed numbers, judged before any analysis runs.
with recomputed as (
    {{ union_of([
        'chk_restatements', 'chk_manitoba__production',
        'chk_wtg__formulas', 'chk_wtg__means', 'chk_wtg__ratios', 'chk_wtg__sums',
        'chk_yptg__ages', 'chk_yptg__areas', 'chk_yptg__harvest', 'chk_yptg__repeats',
        'chk_yptg__stock_rates', 'chk_yptg__stock_sums', 'chk_yptg__text',
    ]) }}
),

-- The walleye reports' values are given to nine decimals.
checks as (
    select recomputed.* replace (if(family = 'wtg', round(computed, 9), computed) as computed)
    from recomputed
    inner join {{ ref('stg_reports') }} using (report_id)
)

select * from ({{ judged('checks') }})
