{%- set key = key_of('harvest_at_age') -%}
{%- set fishery = key | reject('eq', 'age') | join(', ') -%}

with by_age as (
    {{ merged(
        stacked(unbundle('user_data', 'harvest_at_age'), report_rows('harvest_at_age')), key
    ) }}
),

-- Ages that end in another plus group cannot be mixed with older ones, so they replace them all.
compared as (
    select
        *,
        max(age) filter (where is_plus_group) over own as plus_age,
        max(age) over newer > plus_age
        or min(age) filter (where is_plus_group) over newer < plus_age as is_regrouped,
        arg_min(source, (-precedence, source)) over newer as newest_source
    from by_age
    window
        own as (partition by {{ fishery }}, precedence),
        newer as (
            partition by {{ fishery }} order by precedence
            range between 1 following and unbounded following
        )
)

select
    * exclude (precedence, replaced_by, plus_age, is_regrouped, newest_source),
    coalesce(replaced_by, if(is_regrouped, newest_source, null)) as replaced_by
from compared
