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

matched as (
    select
        tacs.*,
        case tacs.unit
            when 'fish' then taken.harvest_fish
            when 'lb' then taken.harvest_lb
            when 'kg' then taken.harvest_kg
        end as harvest
    from tacs
    left join {{ ref('jurisdiction_harvest') }} as taken
        on tacs.species = taken.species and {{ counts_against('taken', 'tacs') }}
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
