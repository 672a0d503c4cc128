-- The arithmetic mean count, divided among the ages. An age that was not caught is a zero, or
-- unknown if fish that got no age may be of it. A year in which no fish was aged has no rows.
with caught as (
    select
        sets.species,
        sets.lake,
        sets.survey,
        sets.series_ending,
        sets.year,
        fish_ages.age,
        sum(strata.set_weight * fish_ages.fish / sets.effort) as summed_rate,
        sum(fish_ages.aged_fish) as aged_fish
    from set_levels as sets
    inner join stratum_weights as strata
        using (species, lake, survey, series_ending, year, member_survey, stratum)
    inner join fish_ages using (species, set_number)
    where fish_ages.age is not null
    group by all
),

ages as (
    select
        species,
        lake,
        survey,
        unnest(generate_series(min(age), max(age))) as age
    from caught
    group by species, lake, survey
),

in_doubt as (
    select distinct
        species,
        lake,
        survey,
        sets.series_ending,
        sets.year,
        ages.age,
        true as is_in_doubt
    from set_levels as sets
    inner join fish_ages using (species, set_number)
    inner join ages using (species, lake, survey)
    where
        fish_ages.age is null
        and coalesce(ages.age >= fish_ages.least_age, true)
        and coalesce(ages.age <= fish_ages.most_age, true)
)

select
    species,
    lake,
    survey || '_count_arithmetic' || series_ending as series,
    year,
    age,
    rates.management_unit,
    rates.area,
    false as is_plus_group,
    round(coalesce(caught.summed_rate, if(in_doubt.is_in_doubt, null, 0)) / rates.sets, 9)
        as index_value,
    rates.unit as index_unit,
    sum(caught.aged_fish) over this_year::double as sample_size,
    rates.source
from survey_catch_rates as rates
inner join ages using (species, lake, survey)
left join caught using (species, lake, survey, series_ending, year, age)
left join in_doubt using (species, lake, survey, series_ending, year, age)
where rates.measure = 'count'
window this_year as (partition by species, lake, survey, series_ending, year)
qualify sample_size > 0
order by all
