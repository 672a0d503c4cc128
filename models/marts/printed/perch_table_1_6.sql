with pools as (
    select
        *,
        if(starts_with(level, 'lake'), 'lakewide', 'mu' || management_unit) as place
    from {{ ref('erie_age_rows') }}
    where species = 'yellow_perch' and level not in ('fishery', 'agency')
)

select
    year,
    gear,
    age_group,
{%- for place in ['mu1', 'mu2', 'mu3', 'mu4', 'lakewide'] %}
    max(fish) filter (where place = '{{ place }}') as {{ place }}_fish,
    max(percent) filter (where place = '{{ place }}')
        as {{ place }}_pct{{ ',' if not loop.last }}
{%- endfor %}
from pools
group by year, gear, age, age_group
order by year, gear, age, age_group
