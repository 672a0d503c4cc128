-- Each stratum of a stratified or combined survey, sampled or not, for the whole lake.
with measures as (
    select distinct
        species,
        lake,
        survey,
        year,
        measure,
        unit
    from stratum_rates
    where mean is not null
)

select
    species,
    lake,
    survey,
    year,
    measure,
    member_survey,
    nullif(stratum, '') as stratum,
    weights.area_km2,
    round(weights.weight, 12) as weight,
    weights.sets,
    weights.treatment,
    measures.unit,
    round(rates.mean, 9) as arithmetic_mean,
    round(sqrt(rates.variance / rates.sets), 9) as arithmetic_se,
    if(rates.mean is null, null, round(exp(rates.log_mean) - 1, 9)) as geometric_mean,
    weights.source
from stratum_weights as weights
inner join measures using (species, lake, survey, year)
left join stratum_rates as rates
    using (species, lake, survey, series_ending, year, member_survey, stratum, measure)
where weights.is_stratified and series_ending = ''
order by all
