-- The cells of perch Tables 1.2 to 1.5.
with measures as (
    {%- for measure, model, value, condition in [
        ('harvest_lb', ref('harvest_with_gaps'), 'harvest_lb', 'true'),
        ('harvest_tonnes', ref('harvest_with_gaps'), 'harvest_kg / 1000', 'true'),
        ('effort', ref('effort_with_gaps'), 'effort', 'true'),
        ('rate', ref('fct_catch_rate'), 'catch_rate',
            "gear = 'sport' and catch_rate_unit = 'fish_per_angler_hour'"),
        ('rate', ref('cpue'), 'cpue',
            "gear != 'sport' and level = 'fishery' and harvest_unit = 'kg'"),
    ] %}
        select
            '{{ measure }}' as measure,
            management_unit,
            year,
            lower(agency) || '_' || gear as column_name,
            {{ value }} as value
        from {{ model }}
        where species = 'yellow_perch' and lake = 'erie' and {{ condition }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
)

select * from measures
union all
select
    measure,
    management_unit,
    year,
    'total' as column_name,
    {{ sum_if_known('value') }} as value
from measures
where starts_with(measure, 'harvest')
group by measure, management_unit, year
