select
    ours.assessment_id,
    theirs.report_id,
    ours.stock_id,
    ours.label,
    ours.year,
    ours.age,
    ours.estimate,
    ours.lower,
    ours.upper,
    theirs.estimate as published,
    ours.estimate / nullif(theirs.estimate, 0) as ratio,
    ours.unit,
    assessments.is_indicative
from {{ ref('estimates') }} as ours
inner join {{ ref('assessments') }} as assessments on ours.assessment_id = assessments.assessment_id
inner join {{ ref('published_estimates') }} as theirs
    on
        ours.stock_id = theirs.stock_id
        and ours.label = theirs.label
        and ours.unit = theirs.unit
        and ours.year = theirs.year
        and ours.age is not distinct from theirs.age
-- The agencies define F and selectivity each in their own way, so only stock sizes are compared.
where
    ours.label in ('abundance', 'recruitment', 'biomass', 'spawning_biomass')
    and coalesce(ours.fleet, ours.sex, ours.area, theirs.fleet, theirs.sex, theirs.area) is null
order by all
