-- The survey indices as the reports' regressions used them, without a user's rows.
select
    species,
    report_id,
    series,
    year,
    lake,
    management_unit,
    age,
    coalesce(unrounded_index, index_value) as index_value,
    source_cell
from {{ ref('merged_survey_index') }}
where not is_from_user
order by all
