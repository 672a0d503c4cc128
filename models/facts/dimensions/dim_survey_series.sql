with legends as (
    {{ of_each_family('survey_series') }}
),

without_legend as (
    select
        species,
        report_id,
        series,
        min(lake) as lake,
        min(management_unit) as management_unit,
        min(age) as age,
        min(index_unit) as index_unit
    from {{ ref('fct_survey_index') }}
    anti join legends using (species, report_id, series)
    group by all
),

described as (
    select * from legends
    union all by name
    select * from without_legend
)

select{{ declared_columns() }}
from described
order by all
