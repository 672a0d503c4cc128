-- Table 1.6 names no agency. A gear there belongs to an agency only if no other landed perch with
-- it in that unit and year; otherwise the agency is null.
select
    report_id,
    year,
    management_unit,
    regexp_replace(gear, '_(small|large)_mesh$', '') as pooled_gear,
    if(count(distinct agency) = 1, min(agency), null) as sole_agency
from {{ ref('stg_yptg__cells') }}
where is_gear_table and measure = 'harvest_lb' and value > 0
group by all
