with shipped as (
    select
        *,
        'percid codes' as source
    from {{ ref('codes') }}
)

{{ with_user_rows('shipped', 'codes', ['dimension', 'code']) }}
