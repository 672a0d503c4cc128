-- The cells of walleye Tables 2, 3, 4 and 7.
with amounts as (
    select
        'harvest' as measure,
        species,
        lake,
        year,
        management_unit,
        agency,
        gear,
        harvest_fish as value,
        true as adds_up
    from {{ ref('harvest_with_gaps') }}
    union all
    select
        'effort' as measure,
        species,
        lake,
        year,
        management_unit,
        agency,
        gear,
        effort as value,
        effort_unit != 'rod_hours' as adds_up
    from {{ ref('effort_with_gaps') }}
    where effort_unit != 'lifts' and (gear = 'sport') = (effort_unit != 'km')
),

by_fishery as (
    select
        *,
        if(gear = 'sport', 'sport', 'commercial') as fishery
    from amounts
    where species = 'walleye' and lake = 'erie'
),

summed as (
    select
        measure,
        year,
        concat_ws(
            '_',
            if(grouping(management_unit) = 1, 'lake', 'mu' || management_unit),
            if(grouping(agency) = 1, 'total', lower(agency)),
            coalesce(fishery, 'all')
        ) as column_name,
        if(
            grouping(agency) = 0,
            {{ sum_if_known('value') }},
            if(
                bool_or(adds_up and value is null),
                null,
                sum(value order by value) filter (where adds_up)
            )
        ) as value
    from by_fishery
    group by
        grouping sets (
            (measure, year, management_unit, agency, fishery),
            (measure, year, management_unit, fishery),
            (measure, year, fishery),
            (measure, year)
        )
),

pooled as (
    select
        *,
        'rate' as measure,
        cpue as value
    from {{ ref('cpue') }}
    where harvest_unit = 'fish'
    union all by name
    select
        *,
        'mean_age' as measure,
        mean_age as value
    from {{ ref('mean_age') }}
    where not is_lower_bound
)

select * from summed
union all
select
    measure,
    year,
    concat_ws(
        '_',
        if(starts_with(level, 'lake'), 'lake', 'mu' || management_unit),
        if(level = 'fishery', lower(agency), 'total'),
        case gear when 'gill_net' then 'commercial' else coalesce(gear, 'all') end
    ) as column_name,
    value
from pooled
where species = 'walleye' and lake = 'erie' and level != 'agency'
