-- depends_on: {{ ref('validation_gate') }}
{{ unbundle('user_data') }}
