-- Fish can run to millions of rows, so the suite sees only each group's extremes.
select
    species,
    lake,
    year,
    sex,
    min(length_mm) as least_length_mm,
    min(weight_g) as least_weight_g,
    min(age) as least_age,
    min(source) as first_source
from {{ ref('fct_fish') }}
group by all
order by all
