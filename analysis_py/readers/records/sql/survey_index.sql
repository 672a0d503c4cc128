with means as (
    select
        *,
        unnest(['arithmetic', 'geometric']) as statistic,
        unnest([arithmetic_mean, geometric_mean]) as index_value,
        unnest([arithmetic_se, geometric_se]) as se
    from survey_catch_rates
)

select
    species,
    concat_ws('_', survey, measure, statistic) || series_ending as series,
    year,
    lake,
    management_unit,
    area,
    index_value,
    unit as index_unit,
    nullif(round(se / nullif(index_value, 0), if(is_stratified, digits, 6)), 0) as cv,
    source
from means
order by all
