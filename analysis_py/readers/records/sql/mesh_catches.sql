-- Each set's whole catch by mesh, length and age, for the surveys that record meshes, with what the
-- set counts for in its survey's lake-wide index. An empty set has one row.
with netted as (
    select distinct
        species,
        lake,
        survey
    from caught_fish
    where mesh_mm is not null
),

weighted as (
    select
        sets.*,
        weights.set_weight,
        -- Below 1 if a stratum that was not sampled counts as empty.
        avg(weights.set_weight) over (partition by species, lake, survey, year) as share_sampled
    from set_species as sets
    inner join netted using (species, lake, survey)
    inner join stratum_weights as weights using (species, lake, survey, year, stratum)
    where weights.series_ending = ''
)

select
    sets.species,
    sets.lake,
    sets.survey,
    sets.year,
    sets.management_unit,
    sets.set_id,
    nullif(sets.stratum, '') as stratum,
    sets.set_weight as set_share,
    sets.effort / round(sets.share_sampled, 12) as set_effort,
    fish.mesh_mm,
    fish.length_mm,
    floor(fish.age)::integer as age,
    if(count(fish.set_number) = 0, 0, sum(fish.catch_fish)) as catch_fish,
    coalesce(sum(fish.measured_fish), 0) as measured_fish,
    coalesce(min(fish.source), min(sets.source)) as source
from weighted as sets
left join caught_fish as fish on sets.set_number = fish.set_number and sets.species = fish.species
group by all
order by all
