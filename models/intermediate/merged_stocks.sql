with shipped as (
    select
        *,
        'percid stocks' as source
    from {{ ref('stocks') }}
)

{{ with_user_rows('shipped', 'stocks') }}
