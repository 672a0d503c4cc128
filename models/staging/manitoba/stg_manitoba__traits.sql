-- The printed inputs of the estimators of natural mortality, for the females of each area.
with traits (trait, pattern) as (
    values
    ('max_age', '(\w+)/max_age_used'),
    ('temperature_c', '(\w+)/temperature_c'),
    ('linf_mm', 'female/(\w+)/linf_estimate'),
    ('growth_k', 'female/(\w+)/growth_k_estimate'),
    ('age_50', 'age_50/female/(\w+)_estimate')
)

select
    report_id,
    report_year,
    'manitoba_walleye' as stock_id,
    'walleye' as species,
    'manitoba' as lake,
    'female' as sex,
    regexp_extract(cell, pattern, 1) as area,
    list_position(['north', 'narrows', 'south'], area) as printed_order,
    trait,
    value,
    rounding
from {{ ref('stg_manitoba__cells') }}
inner join traits on regexp_full_match(cell, traits.pattern)
where table_id in ('text_mortality', '7b', '8b')
