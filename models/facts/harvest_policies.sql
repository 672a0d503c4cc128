with shipped as (
    select
        *,
        'percid policies, after ' || report_id as source
    from {{ ref('shipped_policies') }}
)

select * exclude (is_from_user, replaced_by)
from ({{ with_user_rows('shipped', 'harvest_policies', ['policy_id', 'stock_id']) }})
where replaced_by is null
order by policy_id, stock_id
