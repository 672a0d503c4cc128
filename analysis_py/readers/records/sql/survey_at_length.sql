-- The arithmetic mean count, divided among the length classes that were caught.
with caught as (
    select
        sets.species,
        sets.lake,
        sets.survey,
        sets.series_ending,
        sets.year,
        25 * caught_fish.length_class as length_mm,
        sum(strata.set_weight * caught_fish.catch_fish / sets.effort) as summed_rate,
        sum(caught_fish.measured_fish) as measured_fish
    from set_levels as sets
    inner join stratum_weights as strata
        using (species, lake, survey, series_ending, year, member_survey, stratum)
    inner join caught_fish using (species, set_number)
    where caught_fish.is_counted
    group by all
)

select
    species,
    lake,
    survey,
    year,
    rates.level,
    rates.management_unit,
    rates.area,
    caught.length_mm,
    rates.unit,
    round(caught.summed_rate / rates.sets, 9) as arithmetic_mean,
    round(caught.measured_fish) as fish_measured,
    rates.source
from survey_catch_rates as rates
inner join caught using (species, lake, survey, series_ending, year)
where rates.measure = 'count'
order by all
