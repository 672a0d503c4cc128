{# The reports' rows say it in their source. #}
{% set printed = "try_cast(regexp_extract(source, 'carried forward from ([0-9]+)', 1) as int)" %}
{{ fact(
    ref('merged_harvest'), dict(in_both_weights(), carried_from='coalesce(carried_from, ' ~ printed ~ ')')
) }}
