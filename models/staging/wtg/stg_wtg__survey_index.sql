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
    -- A report may print the logarithm with more digits than the index.
    exp(logarithms.value) as unrounded_index
from {{ ref('stg_wtg__cells') }} as cells
inner join {{ ref('stg_wtg__survey_series') }} as series on cells.report_id = series.report_id
left join {{ ref('stg_wtg__cells') }} as logarithms
    on
        cells.report_id = logarithms.report_id
        and logarithms.address = 'trawl:' || cells.row_name || '/ln_trawl_index'
where cells.subject = 'trawl' and cells.column_name = 'trawl_index'
