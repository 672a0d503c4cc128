select
    'yellow_perch' as species,
    'erie' as lake,
    cells.year,
    cells.management_unit,
    fisheries.sole_agency as agency,
    cells.gear,
    cells.age,
    cells.age_group = '6+' as is_plus_group,
    cells.value as harvest_fish,
    cells.source,
    {{ source_key('cells') }},
    cells.rounding
from {{ ref('stg_yptg__cells') }} as cells
inner join {{ ref('stg_yptg__age_fisheries') }} as fisheries
    on
        cells.report_id = fisheries.report_id
        and cells.year = fisheries.year
        and cells.management_unit = fisheries.management_unit
        and cells.gear = fisheries.pooled_gear
where cells.table_id = '1.6' and cells.measure = 'fish' and cells.age is not null
