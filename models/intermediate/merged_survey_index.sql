with shipped as (
    {{ union_of(['stg_wtg__survey_index', 'stg_yptg__survey_index']) }}
),

user_rows as ({{ unbundle('user_data', 'survey_index') }}),

newest as (
    select * from shipped
    qualify row_number() over (partition by species, series order by report_id desc, year desc) = 1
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
)

select
    shipped.*,
    false as is_from_user,
    continued.source as replaced_by
from shipped
left join continued
    on
        shipped.species = continued.species
        and shipped.report_id = continued.continues_report_id
        and shipped.series = continued.series
        and shipped.year = continued.year
union all by name
select
    * exclude (continues_report_id),
    true as is_from_user
from continued
