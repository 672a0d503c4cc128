with seeds as (
    {{ union_of(['codes']) }}
),

shipped as (
    select
        dimension::varchar as dimension,
        code::varchar as code,
        name::varchar as name,
        'percid codes' as source
    from seeds
)

select * from ({{ with_user_rows('shipped', 'codes', ['dimension', 'code']) }})
