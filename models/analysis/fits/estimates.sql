{% for bundle in [
    'catch_at_age_results',
    'life_history_results',
    'surplus_production_results',
] %}
    {{ unbundle(bundle, 'estimates') }}
    {{ 'union all' if not loop.last }}
{% endfor %}
order by all
