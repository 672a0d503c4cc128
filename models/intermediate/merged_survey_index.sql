-- Each report keeps its own version of a series.
with shipped as (
    select
        *,
        report_id as continues_report_id
    from {{ report_rows('survey_index') }}
),

user_rows as ({{ unbundle('user_data', 'survey_index') }}),

newest as (
    select * from shipped
    qualify row_number() over (partition by species, series order by precedence desc, year desc) = 1
),

-- A user's row that names no report continues the newest report's series, and is described by it.
continued as (
    select
        user_rows.* exclude (series, lake, management_unit, age, index_unit),
        coalesce(newest.series, user_rows.series) as series,
        coalesce(user_rows.lake, newest.lake) as lake,
        coalesce(user_rows.management_unit, newest.management_unit) as management_unit,
        coalesce(user_rows.age, newest.age) as age,
        coalesce(user_rows.index_unit, newest.index_unit) as index_unit,
        coalesce(nullif(user_rows.report_id, 'user'), newest.report_id) as continues_report_id
    from user_rows
    left join newest
        on
            user_rows.species = newest.species
            and regexp_replace(lower(user_rows.series), '[^a-z0-9]', '', 'g')
            = regexp_replace(lower(newest.series), '[^a-z0-9]', '', 'g')
),

candidates as {{ stacked('select * from continued', 'shipped') }}

select * exclude (precedence, continues_report_id)
from ({{ merged(
    'candidates', key_of('survey_index') | map('replace', 'report_id', 'continues_report_id')
) }})
