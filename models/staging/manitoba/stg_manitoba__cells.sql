select * from {{ ref('stg_report_cells') }}
where family = 'manitoba'
