with shipped as (
    select
        *,
        'percid policies, after ' || report_id as source
    from {{ ref('shipped_policies') }}
)

{{ with_user_rows('shipped', 'harvest_policies') }}
