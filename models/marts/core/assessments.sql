{% for bundle in [
    'life_history_results',
] %}
    {{ unbundle(bundle, 'assessments') }}
    {{ 'union all' if not loop.last }}
{% endfor %}
order by all
