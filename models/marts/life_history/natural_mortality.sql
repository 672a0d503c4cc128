with composites as (
    {{ unbundle('life_history_results', 'mortality_composite') }}
),

published as (
    select estimates.* from {{ ref('merged_published_estimates') }} as estimates
    inner join {{ ref('dim_report') }} as reports using (report_id)
    where estimates.age is null and estimates.fleet is null
    qualify row_number() over (
        partition by stock_id, label, sex, area
        order by reports.year desc, reports.is_from_user desc, estimates.year desc, report_id asc
    ) = 1
)

select
    composites.*,
    mortality.estimate as published_natural_mortality,
    mortality.lower as published_lower,
    mortality.upper as published_upper,
    generation.estimate as published_generation_time_years
from composites
left join published as mortality
    on
        mortality.label = 'natural_mortality'
        and composites.stock_id = mortality.stock_id
        and composites.sex = mortality.sex
        and composites.area is not distinct from mortality.area
-- A report may apply one area's generation time to the whole lake.
left join published as generation
    on
        generation.label = 'generation_time'
        and composites.stock_id = generation.stock_id
        and composites.sex = generation.sex
        and coalesce(composites.area, generation.measured_in_area)
        is not distinct from coalesce(generation.measured_in_area, generation.area)
order by composites.assessment_id, composites.area nulls first, composites.sex nulls first
