-- Each set once for the lake, once for its area and once for its management unit; and all of that
-- again for a combined survey that it is in.
with members as (
    select
        *,
        survey as member_survey
    from set_species
    union all
    select
        * replace (combined_survey as survey, effort / coalesce(catch_factor, 1) as effort),
        set_species.survey as member_survey
    from set_species
    where combined_survey is not null
),

levels as (
    select
        *,
        unnest(['lake', 'area', 'management_unit']) as level
    from members
),

-- A survey that keeps to one management unit is that unit's at every level.
extents as (
    select
        lake,
        survey,
        if(
            count(management_unit) = count(*) and count(distinct management_unit) = 1,
            min(management_unit),
            null
        )
            as only_unit
    from members
    group by lake, survey
)

select
    levels.* replace (
        if(levels.level = 'area', levels.area, null) as area,
        if(levels.level = 'management_unit', levels.management_unit, extents.only_unit)
            as management_unit
    ),
    case levels.level
        when 'area' then '_' || levels.area
        when 'management_unit' then '_mu' || levels.management_unit
        else ''
    end as series_ending
from levels
inner join extents on levels.lake = extents.lake and levels.survey = extents.survey
where
    levels.level = 'lake'
    or (levels.level = 'area' and levels.area is not null)
    or (levels.level = 'management_unit' and levels.management_unit is not null)
