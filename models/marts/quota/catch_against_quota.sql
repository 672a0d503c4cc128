-- depends_on: {{ ref('validation_gate') }}
-- An agency's quota is its own TAC, or else its share of the management unit's.
with quotas as (
    select
        own.species,
        own.lake,
        own.year,
        own.management_unit,
        own.agency,
        coalesce(own.tac, own.share * whole.tac) * case coalesce(own.tac_unit, whole.tac_unit)
            when 'kg' then 1
            when 'lb' then {{ kg_per_lb() }}
        end as quota_kg
    from {{ ref('fct_allocation') }} as own
    left join {{ ref('fct_allocation') }} as whole
        on
            own.agency is not null
            and whole.agency is null
            and (own.species, own.lake, own.year) = (whole.species, whole.lake, whole.year)
            and own.management_unit is not distinct from whole.management_unit
    where quota_kg is not null
    qualify own.agency is not null or count(own.agency) over (
        partition by own.species, own.lake, own.year, own.management_unit
    ) = 0
),

-- An agency may take an allowance for ice off commercial landings before it debits them.
allowances as (
    select
        stocks.*,
        max(assumptions.value) filter (where assumptions.name = 'ice_allowance') as allowance,
        max(assumptions.value) filter (where assumptions.name = 'ice_allowance_first_year')
            as first_year
    from {{ ref('dim_stock') }} as stocks
    inner join {{ ref('assumptions') }} as assumptions using (stock_id)
    group by all
    having allowance is not null
),

landings as (
    select
        taken.*,
        (
            select coalesce(max(allowances.allowance), 0) from allowances
            where
                taken.agency in (from {{ ref('ice_allowance_agencies') }})
                and (taken.species, taken.lake) = (allowances.species, allowances.lake)
                and coalesce(taken.year >= allowances.first_year, true)
                and coalesce(taken.management_unit >= allowances.first_unit, true)
                and coalesce(taken.management_unit <= allowances.last_unit, true)
        ) as allowance
    from {{ ref('jurisdiction_harvest') }} as taken
),

angled as (
    select source from {{ ref('fct_harvest') }}
    where gear = 'sport'
),

revised as (
    select distinct
        species,
        lake,
        year
    from {{ ref('merged_harvest') }}
    where is_from_user
),

-- A joint quota, such as walleye_and_sauger, is held against the report's joint total; or against
-- its species' own harvests, if there is no such total or a user has given one of them.
counted as (
    select
        quotas.*,
        landings.species as counted_species,
        landings.harvest_kg,
        landings.source,
        landings.harvest_kg * if(landings.source in (from angled), 0, landings.allowance) as ice_kg
    from quotas
    left join landings
        on
            {{ counts_against('landings', 'quotas') }}
            and list_contains(
                [quotas.species] || string_split(quotas.species, '_and_'), landings.species
            )
    left join revised
        on
            (landings.species, landings.lake, landings.year)
            = (revised.species, revised.lake, revised.year)
    window
        quota as (
            partition by
                quotas.species, quotas.lake, quotas.year, quotas.management_unit, quotas.agency
        )
    qualify
        coalesce(landings.species = quotas.species, false) = coalesce(
            bool_or(landings.species = quotas.species) over quota
            and not bool_or(revised.species <> quotas.species is true) over quota,
            false
        )
),

summed as (
    select
        species,
        lake,
        year,
        management_unit,
        agency,
        quota_kg,
        -- A joint harvest is unknown until that of each of its species is known.
        any_value(counted_species = species)
        or count(distinct counted_species) = len(string_split(species, '_and_')) as is_complete,
        {{ sum_if_known('harvest_kg') }} as landed_kg,
        {{ sum_if_known('ice_kg') }} as ice_kg
    from counted
    group by species, lake, year, management_unit, agency, quota_kg
)

select
    species,
    lake,
    year,
    management_unit,
    agency,
    round(quota_kg, 3) as quota_kg,
    round(if(is_complete, landed_kg, null), 3) as harvest_kg,
    round(if(is_complete, ice_kg, null), 3) as ice_allowance_kg,
    round(harvest_kg - ice_allowance_kg, 3) as debited_kg,
    round(quota_kg - debited_kg, 3) as remaining_kg,
    debited_kg / nullif(quota_kg, 0) as share_taken
from summed
order by all
