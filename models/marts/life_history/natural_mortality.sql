with composites as (
    {{ unbundle('life_history_results', 'mortality_composite') }}
),

published as (
    select * from {{ ref('published_estimates') }}
    where report_id = 'manitoba-2023'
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
-- The report's one generation time is the north area's, which it applies to the whole lake.
left join published as generation
    on
        generation.label = 'generation_time'
        and composites.stock_id = generation.stock_id
        and composites.sex = generation.sex
        and coalesce(composites.area, 'north') = 'north'
order by composites.assessment_id, composites.area nulls first, composites.sex nulls first
