-- depends_on: {{ ref('validation_gate') }}
with months as ({{ unbundle('user_data') }})

select
    * exclude (source),
    sum(harvest_kg::decimal(24, 6)) over (partition by species, lake, year order by month)::double
        as season_to_date_kg,
    source
from months
order by all
