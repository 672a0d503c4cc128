-- Age compositions as the reports lay them out: each age group, then their total.
select
    species,
    year,
    level,
    management_unit,
    agency,
    gear,
    age,
    coalesce(age || if(is_plus_group, '+', ''), 'total') as age_group,
    {{ sum_if_known('harvest_fish') }} as fish,
    round(100 * {{ sum_if_known('share') }}, 10) as percent
from {{ ref('age_composition') }}
where lake = 'erie'
group by species, year, level, management_unit, agency, gear, rollup ((age, is_plus_group))
