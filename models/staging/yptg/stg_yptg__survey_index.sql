-- The year is that of the survey, not of the year class. Reports use different units, so
-- their series must not be joined end to end.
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
    {{ source_key('cells') }},
    cells.rounding,
    -- The legend rules these series out of forecasts: their tows are in the composite series.
    if(cells.table_id = 'appendix_3b', true, null) as is_in_composite
from {{ ref('stg_yptg__cells') }} as cells
inner join {{ ref('stg_yptg__survey_series') }} as series
    on cells.report_id = series.report_id and cells.column_name = series.series
