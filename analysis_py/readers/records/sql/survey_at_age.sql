-- The arithmetic mean count, divided among the ages. An age that was not caught is a zero; a year
-- in which no fish was aged has no rows.
with caught as (
    select
        sets.species,
        sets.lake,
        sets.survey,
        sets.series_ending,
        sets.year,
        fish_ages.age,
        sum(fish_ages.fish / sets.effort) as summed_rate,
        sum(fish_ages.aged_fish) as aged_fish
    from set_levels as sets
    inner join fish_ages using (species, set_number)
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
    round(coalesce(caught.summed_rate, 0) / rates.sets, 9) as index_value,
    rates.unit as index_unit,
    sum(caught.aged_fish) over this_year::double as sample_size,
    rates.source
from survey_catch_rates as rates
inner join ages using (species, lake, survey)
left join caught using (species, lake, survey, series_ending, year, age)
where rates.measure = 'count'
window this_year as (partition by species, lake, survey, series_ending, year)
qualify sample_size > 0
order by all
