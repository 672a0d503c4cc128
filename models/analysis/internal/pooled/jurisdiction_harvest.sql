-- Harvest to measure against a TAC. A jurisdiction's printed total is the more exact, but only
-- the facts know a user's rows.
with revised as (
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
),

from_facts as (
    select
        harvest.*,
        outside.species is null as in_tac_area
    from {{ ref('harvest_with_gaps') }} as harvest
    left join {{ ref('units_outside_tac') }} as outside using (species, lake, management_unit)
    anti join printed using (species, lake, year, agency)
)

select * from printed
union all by name
select * exclude (gear) from from_facts
