with shipped as (
    {{ union_of([
        'stg_manitoba__agency_harvest',
        'stg_wtg__agency_harvest',
        'stg_yptg__agency_harvest',
    ]) }}
)

select
    species,
    lake,
    year::integer as year,
    management_unit::integer as management_unit,
    agency::varchar as agency,
    in_tac_area::boolean as in_tac_area,
    harvest_fish::double as harvest_fish,
    coalesce(harvest_lb, harvest_kg / {{ kg_per_lb() }})::double as harvest_lb,
    coalesce(harvest_kg, harvest_lb * {{ kg_per_lb() }})::double as harvest_kg,
    source
from shipped
order by all
