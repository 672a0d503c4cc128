select
    series.species,
    series.report_id,
    series.series,
    cells.year,
    series.lake,
    series.management_unit,
    series.age,
    cells.value as index_value,
    series.index_unit,
    cells.source,
    cells.cell as source_cell,
    cells.rounding
from {{ ref('stg_wtg__cells') }} as cells
inner join {{ ref('stg_wtg__survey_series') }} as series on cells.report_id = series.report_id
where cells.subject = 'trawl' and cells.column_name = 'trawl_index'
