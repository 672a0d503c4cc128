with pounds as (
    select * from {{ ref('stg_yptg__cells') }}
    where is_gear_table and measure = 'harvest_lb'
),

-- Numbers of fish are known only where a total of Table 1.6 is one agency's catch in one gear.
numbers as (
    select
        cells.report_id,
        cells.year,
        cells.management_unit,
        fisheries.sole_agency as agency,
        cells.gear,
        cells.value as harvest_fish
    from {{ ref('stg_yptg__cells') }} as cells
    inner join {{ ref('stg_yptg__age_fisheries') }} as fisheries
        on
            cells.report_id = fisheries.report_id
            and cells.year = fisheries.year
            and cells.management_unit = fisheries.management_unit
            and cells.gear = fisheries.pooled_gear
    where cells.table_id = '1.6' and cells.measure = 'fish' and cells.age_group = 'total'
)

select
    'yellow_perch' as species,
    'erie' as lake,
    year,
    management_unit,
    agency,
    gear,
    numbers.harvest_fish,
    pounds.value as harvest_lb,
    pounds.source || if(numbers.harvest_fish is null, '', ' and Table 1.6') as source,
    {{ source_key('pounds') }},
    pounds.rounding
from pounds
left join numbers using (report_id, year, management_unit, agency, gear)
