-- The uncertainty printed for abundance at age, in fish. A total's printed range adds up those of
-- its ages, which is no standard error, so totals get none.
with ranges as (
    select
        report_id,
        report_year,
        management_unit,
        age,
        max(value) filter (yearless_measure = 'n_last_se') * 1e6 as past_year_sd,
        max(value) filter (yearless_measure in ('n_this_min', 'n_min')) * 1e6 as minimum,
        max(value) filter (yearless_measure in ('n_this_max', 'n_max')) * 1e6 as maximum,
        -- This range is the confidence interval of Appendix Table 2: two standard errors.
        table_id = '1.8' and age = 2 as is_interval
    from {{ ref('stg_yptg__cells') }}
    where table_id in ('1.8', '2.2') and age is not null
    group by report_id, report_year, table_id, management_unit, age
)

select
    report_id,
    report_year as year,
    management_unit,
    age,
    if(is_interval, null, round((maximum - minimum) / 2)) as sd,
    if(is_interval, round(minimum), null) as lower,
    if(is_interval, round(maximum), null) as upper
from ranges
union all by name
select
    report_id,
    report_year - 1 as year,
    management_unit,
    age,
    round(past_year_sd) as sd
from ranges
where past_year_sd is not null
