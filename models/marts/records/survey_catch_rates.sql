-- depends_on: {{ ref('validation_gate') }}
{{ unbundle('user_data', 'survey_catch_rates') }}
