with with_facts as (
    {%- for name in merged_facts() %}
        select source_report_id from {{ ref('merged_' ~ name) }}
        {{ 'union' if not loop.last }}
    {%- endfor %}
),

folder as ({{ unbundle('user_data', 'folder') }}),

user_rows as (
    select
        estimates.*,
        stocks.lake,
        split_part(estimates.source, ', ', 1) as file_name
    from {{ ref('merged_published_estimates') }} as estimates
    inner join {{ ref('dim_stock') }} as stocks using (stock_id)
    where estimates.is_from_user
),

-- A data folder's report is dated by its id, or else by the last year that it estimates.
of_folder as (
    select
        report_id,
        'From ' || string_agg(distinct file_name, ', ' order by file_name) as title,
        null as author,
        coalesce(
            try_cast(regexp_extract(report_id, '(?:19|20)[0-9]{2}') as integer),
            max(year) filter (where label = 'abundance'),
            max(year)
        ) as year,
        if(count(distinct lake) = 1, min(lake), null) as lake,
        true as is_from_user,
        is_simulated
    from user_rows
    cross join folder
    group by report_id, is_simulated
)

select
    report_id,
    title,
    author,
    year,
    lake,
    false as is_from_user,
    false as is_simulated
from {{ ref('stg_reports') }}
left join with_facts on report_id = with_facts.source_report_id
where
    if(with_facts.source_report_id is not null, true, error(concat(
        report_id, ' yields no fact. Its family, ', family, ', is not under report_families in ',
        'dbt_project.yml, or that family''s staging models read none of its tables.'
    )))
union all
select * from of_folder
order by all
