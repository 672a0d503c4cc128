-- depends_on: {{ ref('validation_gate') }}
with tacs as (
    select
        species,
        lake,
        year,
        management_unit,
        agency,
        tac_unit as unit,
        sum(tac) as tac
    from {{ ref('fct_allocation') }}
    where tac is not null
    group by
        grouping sets (
            (species, lake, year, management_unit, agency, tac_unit),
            (species, lake, year, management_unit, tac_unit)
        )
    having agency is not null or grouping(agency) = 1
),

taken as (
    select * from {{ ref('jurisdiction_harvest') }}
    where in_tac_area
),

matched as (
    select
        tacs.*,
        case tacs.unit
            when 'fish' then taken.harvest_fish
            when 'lb' then taken.harvest_lb
            when 'kg' then taken.harvest_kg
        end as harvest
    from tacs
    left join taken
        on
            (tacs.species, tacs.lake, tacs.year) = (taken.species, taken.lake, taken.year)
            and (tacs.management_unit is null or tacs.management_unit = taken.management_unit)
            and (tacs.agency is null or tacs.agency = taken.agency)
),

summed as (
    select
        species,
        lake,
        year,
        management_unit,
        agency,
        tac,
        {{ sum_if_known('harvest') }} as harvest,
        unit
    from matched
    group by all
)

select
    *,
    harvest / nullif(tac, 0) as share_taken
from summed
order by all
