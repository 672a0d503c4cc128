{%- set fishery = ['species', 'lake', 'year', 'management_unit', 'agency', 'gear'] -%}

with shipped as (
    {{ union_of(['stg_wtg__harvest_at_age', 'stg_yptg__harvest_at_age']) }}
),

by_age as (
    {{ with_user_rows('shipped', 'harvest_at_age', fishery + ['age']) }}
),

-- Ages that end in another plus group cannot be mixed with the report's, so they replace them all.
compared as (
    select
        *,
        max(age) filter (where is_plus_group and not is_from_user) over fishery as plus_age,
        max(age) filter (where is_from_user) over fishery > plus_age
        or max(age) filter (where is_from_user and is_plus_group) over fishery < plus_age
            as is_regrouped,
        min(source) filter (where is_from_user) over fishery as user_source
    from by_age
    window fishery as (partition by {{ fishery | join(', ') }})
)

select
    * exclude (replaced_by, plus_age, is_regrouped, user_source),
    coalesce(replaced_by, if(is_regrouped and not is_from_user, user_source, null)) as replaced_by
from compared
