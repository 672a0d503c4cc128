select
    species,
    lake,
    report_id::varchar as report_id,
    series::varchar as series,
    year::integer as year,
    management_unit::integer as management_unit,
    area::varchar as area,
    age::integer as age,
    index_value::double as index_value,
    index_unit::varchar as index_unit,
    cv::double as cv,
    source,
    source_cell::varchar as source_cell
from {{ ref('merged_survey_index') }}
where replaced_by is null
order by all
