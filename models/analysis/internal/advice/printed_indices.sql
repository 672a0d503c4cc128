-- The survey indices as the reports' regressions used them, without a user's rows.
with indices as (
    {{ union_of(['stg_wtg__survey_index', 'stg_yptg__survey_index']) }}
),

-- wtg-2005 prints its index to two decimals, but the logarithm to six.
unrounded as (
    select
        report_id,
        replace(cell, 'ln_trawl_index', 'trawl_index') as source_cell,
        exp(value) as index_value
    from {{ ref('stg_report_cells') }}
    where column_name = 'ln_trawl_index'
)

select
    species,
    report_id,
    series,
    year,
    lake,
    management_unit,
    age,
    coalesce(unrounded.index_value, indices.index_value) as index_value,
    source_cell
from indices
left join unrounded using (report_id, source_cell)
order by all
