with abundance as (
    select
        report_id,
        stock_id,
        year,
        age,
        estimate,
        source,
        max(age) over (partition by report_id, stock_id) as plus_age
    from {{ ref('published_estimates') }}
    where
        label = 'abundance' and age is not null and estimate is not null
        and coalesce(fleet, sex, area) is null
),

-- The plus group is fed by two ages, and is checked only where both are printed.
forerunners as (
    select
        report_id,
        stock_id,
        year + 1 as year,
        least(age + 1, plus_age) as age,
        sum(estimate) as earlier
    from abundance
    group by report_id, stock_id, year + 1, least(age + 1, plus_age), plus_age
    having least(abundance.age + 1, plus_age) < plus_age or count(*) = 2
)

select
    'cohort' as identity,
    concat_ws('/', report_id, stock_id, year, age) as subject,
    false as is_from_user,
    estimate - earlier as miss,
    0 as allowed,
    format(
        '{}: {:,.0f} fish came from {:,.0f} a year before ({}). A year class cannot grow.',
        subject, estimate, earlier, source
    ) as finding
from abundance
inner join forerunners using (report_id, stock_id, year, age)
