-- Standard effort = targeted effort x total harvest / targeted harvest, in one unit of harvest.
-- `effort` is null where the two harvests are not known in the same unit.
with usual as (
    select * from agency_effort_rules
    where targeted_gear is not null
),

targeted as (
    select
        * replace (
            coalesce(agency, (select usual.agency from usual)) as agency,
            coalesce(gear, (select targeted_gear from usual)) as gear
        )
    from targeted_effort
),

paired as (
    select
        targeted.*,
        coalesce(
            targeted.total_harvest_kg / nullif(targeted.targeted_harvest_kg, 0),
            targeted.total_harvest_fish / nullif(targeted.targeted_harvest_fish, 0),
            harvest.harvest_kg / nullif(targeted.targeted_harvest_kg, 0),
            harvest.harvest_fish / nullif(targeted.targeted_harvest_fish, 0)
        ) as total_over_targeted
    from targeted
    left join harvest
        on
            targeted.species = harvest.species
            and targeted.lake = harvest.lake
            and targeted.year = harvest.year
            and targeted.management_unit is not distinct from harvest.management_unit
            and targeted.agency = harvest.agency
            and targeted.gear = harvest.gear
)

select
    species,
    lake,
    year,
    management_unit,
    agency,
    gear,
    round(targeted_effort_km * total_over_targeted, 9) as effort,
    'km' as effort_unit,
    total_over_targeted,
    source
from paired
order by all
