{% for name in merged_facts() + ['assumptions', 'stocks'] %}
    select
        '{{ name }}' as table_name,
        source,
        replaced_by,
        json_merge_patch('{}', to_json(merged), '{
            "source": null, "source_report_id": null, "source_table_id": null,
            "replaced_by": null, "is_from_user": null, "is_newest_printed": null
        }')::varchar as replaced_row,
        to_json(merged) ->> 'source_report_id' as source_report_id,
        to_json(merged) ->> 'source_table_id' as source_table_id,
        to_json(merged) ->> 'source_cell' as source_cell
    from {{ ref('merged_' ~ name) }} as merged  -- noqa: AL05
    where replaced_by is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
order by all
