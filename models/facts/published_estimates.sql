with shipped as (
    {{ union_of([
        'stg_manitoba__published_estimates',
        'stg_wtg__published_estimates',
        'stg_yptg__published_estimates',
    ]) }}
)

select
    report_id::varchar as report_id,
    stock_id::varchar as stock_id,
    label::varchar as label,
    year::integer as year,
    age::integer as age,
    fleet::varchar as fleet,
    sex::varchar as sex,
    area::varchar as area,
    estimate::double as estimate,
    sd::double as sd,
    lower::double as lower,
    upper::double as upper,
    unit::varchar as unit,
    source
from shipped
order by all
