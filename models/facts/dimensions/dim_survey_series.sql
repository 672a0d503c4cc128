with shipped as (
    {{ union_of(['stg_wtg__survey_series', 'stg_yptg__survey_series']) }}
),

legends as (
    select
        species,
        report_id::varchar as report_id,
        series::varchar as series,
        lake,
        management_unit::integer as management_unit,
        age::integer as age,
        agency::varchar as agency,
        gear::varchar as gear,
        season::varchar as season,
        statistic::varchar as statistic,
        index_unit::varchar as index_unit,
        description::varchar as description
    from shipped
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
)

select * from legends
union all by name
select * from without_legend
order by all
