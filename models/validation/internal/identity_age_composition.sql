-- A report's ages are held to that report's harvest, even where a user has revised the harvest.
-- Ages that a user gave are held to the harvest in use.
with ages as (
    select
        species,
        lake,
        year,
        management_unit,
        agency,
        gear,
        bool_or(is_from_user) as is_from_user,
        sum(harvest_fish) as aged_fish,
        sum(coalesce(rounding, 0.5)) as rounding,
        min(source) as source
    from {{ ref('merged_harvest_at_age') }}
    where replaced_by is null
    group by all
    having count(*) = count(harvest_fish)
),

compared as (
    select
        ages.*,
        harvest.harvest_fish,
        harvest.source as harvest_source,
        ages.rounding + coalesce(harvest.rounding, 0.5)
        + if(ages.is_from_user, 0.01 * harvest.harvest_fish, 0) as allowed
    from ages
    inner join {{ ref('merged_harvest') }} as harvest
        on
            (ages.species, ages.lake, ages.year) = (harvest.species, harvest.lake, harvest.year)
            and ages.management_unit is not distinct from harvest.management_unit
            and ages.agency is not distinct from harvest.agency
            and ages.gear is not distinct from harvest.gear
            and if(ages.is_from_user, harvest.replaced_by is null, not harvest.is_from_user)
    where harvest.harvest_fish is not null
)

select
    'age_composition' as identity,
    concat_ws('/', species, lake, year, management_unit, agency, gear) as subject,
    is_from_user,
    abs(aged_fish - harvest_fish) as miss,
    allowed,
    format(
        'the ages sum to {:,.0f} fish ({}), but the harvest is {:,.0f} ({})',
        aged_fish, source, harvest_fish, harvest_source
    ) as detail
from compared
