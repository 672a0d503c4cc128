{% for report in ['manitoba_2023', 'wtg_2005', 'wtg_2026', 'yptg_2007', 'yptg_2021'] %}
    select
        '{{ report | replace('_', '-') }}' as report_id,
        *
    from {{ ref(report ~ '_contents') }}
    {{ 'union all by name' if not loop.last }}
{% endfor %}
order by all
