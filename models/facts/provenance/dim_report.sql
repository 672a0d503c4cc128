with with_facts as (
    {%- for name in merged_facts() %}
        select source_report_id from {{ ref('merged_' ~ name) }}
        {{ 'union' if not loop.last }}
    {%- endfor %}
)

select
    report_id,
    title,
    author,
    year,
    lake
from {{ ref('stg_reports') }}
left join with_facts on report_id = with_facts.source_report_id
where
    if(with_facts.source_report_id is not null, true, error(concat(
        report_id, ' yields no fact. Its family, ', family, ', is not under report_families in ',
        'dbt_project.yml, or that family''s staging models read none of its tables.'
    )))
order by all
