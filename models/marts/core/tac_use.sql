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

-- A jurisdiction's printed total is the more exact, but only the facts know a user's rows.
revised as (
    select distinct
        species,
        lake,
        year,
        agency
    from {{ ref('merged_harvest') }}
    where is_from_user
),

printed as (
    select * from {{ ref('agency_harvest') }}
    anti join revised using (species, lake, year, agency)
    where in_tac_area
),

from_facts as (
    select * from {{ ref('fct_harvest') }}
    anti join {{ ref('units_outside_tac') }} using (species, lake, management_unit)
    anti join printed using (species, lake, year, agency)
),

taken as (
    select * from printed
    union all by name
    select * from from_facts
),

matched as (
    select
        tacs.*,
        taken.source,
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
        if(count(harvest) = count(*), sum(harvest order by harvest), null) as harvest,
        unit
    from matched
    group by all
)

select
    *,
    harvest / nullif(tac, 0) as share_taken
from summed
order by all
