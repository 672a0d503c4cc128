{% for name in [
    'harvest', 'effort', 'harvest_at_age', 'mean_age', 'catch_rate', 'area_harvest', 'survey_index', 'allocation',
    'assumptions', 'stocks'
] %}
    select
        '{{ name }}' as table_name,
        source,
        replaced_by,
        json_merge_patch(
            '{}', to_json(merged), '{"source": null, "replaced_by": null, "is_from_user": null}'
        )::varchar as replaced_row
    from {{ ref('merged_' ~ name) }} as merged  -- noqa: AL05
    where replaced_by is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
order by all
