-- Every production model that advice may rest on, printed or fitted, with weights in kg.
with printed as (
    select
        report_id,
        stock_id,
        area,
        fleet as index_name,
        max(estimate) filter (label = 'r') as r,
        max(estimate) filter (label = 'carrying_capacity') as carrying_capacity,
        max(estimate) filter (label = 'msy') as msy,
        max(lower) filter (label = 'msy') as msy_lower,
        max(upper) filter (label = 'msy') as msy_upper,
        max(year) filter (label = 'f_fmsy') as year
    from {{ ref('published_estimates') }}
    where label in ('r', 'carrying_capacity', 'msy', 'f_fmsy')
    group by all
),

converted as (
    select
        *,
        case unit when 't' then 1000 when 'lb' then {{ kg_per_lb() }} else 1 end as factor
    from {{ ref('estimates') }}
    where label in ('r', 'carrying_capacity', 'msy')
),

fitted as (
    select
        assessments.assessment_id,
        assessments.stock_id,
        converted.area,
        assessments.diagnostics ->> 'index_name' as index_name,
        assessments.last_year as year,
        assessments.is_simulated,
        max(estimate) filter (label = 'r') as r,
        max(estimate * factor) filter (label = 'carrying_capacity') as carrying_capacity,
        max(estimate * factor) filter (label = 'msy') as msy,
        max(lower * factor) filter (label = 'msy') as msy_lower,
        max(upper * factor) filter (label = 'msy') as msy_upper,
        if(bool_or(unit = 'fish'), 'fish', 'kg') as unit
    from {{ ref('assessments') }} as assessments
    inner join converted using (assessment_id)
    where {{ offers('msy') }} and assessments.converged and not assessments.is_indicative
    group by all
)

select
    'published' as basis,
    -- The report leaves out some areas' MSY. The product of two medians is near the median.
    * replace (coalesce(msy, r * carrying_capacity / 4) as msy),
    msy is null as is_from_r_and_k,
    false as is_simulated,
    'kg' as unit
from printed
union all by name
select
    'refit' as basis,
    *,
    false as is_from_r_and_k
from fitted
