{%- set path = var('data', env_var('PERCID_BUILD_DATA', '')) | string -%}
select nullif('{{ path | replace("'", "''") }}', '') as path
