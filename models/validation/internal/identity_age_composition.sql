-- A report's ages are held to that report's harvest, even where a user or a later report has
-- revised the harvest. Ages that a user gave are held to the harvest in use.
with ages as (
    select
        species,
        lake,
        year,
        management_unit,
        agency,
        gear,
        bool_or(is_from_user) as is_from_user,
        max(source_report_id) as source_report_id,
        sum(harvest_fish) as aged_fish,
        sum(coalesce(rounding, 0.5)) as rounding,
        first(source order by not is_from_user, length(source), source) as source
    from {{ ref('merged_harvest_at_age') }}
    where replaced_by is null
    group by all
    having count(*) = count(harvest_fish)
)

select
    'age_composition' as identity,
    concat_ws(
        '/', ages.species, ages.lake, ages.year, ages.management_unit, ages.agency, ages.gear
    ) as subject,
    ages.is_from_user,
    abs(ages.aged_fish - harvest.harvest_fish) as miss,
    ages.rounding + coalesce(harvest.rounding, 0.5)
    + if(ages.is_from_user, 0.01 * harvest.harvest_fish, 0) as allowed,
    format(
        '{}: the ages of {} sum to {:,.0f} fish, but the harvest is {:,.0f} ({}).{}',
        ages.source, subject, ages.aged_fish, harvest.harvest_fish, harvest.source,
        if(ages.is_from_user, ' Scale the ages to the harvest.', '')
    ) as finding
from ages
inner join {{ ref('merged_harvest') }} as harvest
    on
        (ages.species, ages.lake, ages.year) = (harvest.species, harvest.lake, harvest.year)
        and ages.management_unit is not distinct from harvest.management_unit
        and ages.agency is not distinct from harvest.agency
        and ages.gear is not distinct from harvest.gear
        and if(
            ages.is_from_user,
            harvest.replaced_by is null,
            ages.source_report_id = harvest.source_report_id
        )
where harvest.harvest_fish is not null
