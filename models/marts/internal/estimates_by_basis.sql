-- The agencies' yearly estimates and ours in one list, each marked with whose it is.
with labelled as (
    select
        printed.*,
        'published' as basis,
        report_id as estimated_by,
        false as is_indicative,
        is_simulated
    from {{ ref('published_estimates') }} as printed
    inner join {{ ref('dim_report') }} using (report_id)
    union all by name
    select
        estimates.*,
        'refit' as basis,
        assessment_id as estimated_by,
        is_indicative,
        is_simulated
    from {{ ref('estimates') }} as estimates
    inner join {{ ref('assessments') }} using (assessment_id)
)

select
    stock_id,
    basis,
    estimated_by,
    is_indicative,
    is_simulated,
    label,
    year,
    age,
    estimate,
    unit
from labelled
where year is not null and coalesce(fleet, sex, area) is null
