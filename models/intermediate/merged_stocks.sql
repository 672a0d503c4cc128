with seeds as (
    {{ union_of(['stocks']) }}
),

shipped as (
    select
        stock_id::varchar as stock_id,
        species,
        lake,
        first_unit::integer as first_unit,
        last_unit::integer as last_unit,
        name::varchar as name,
        'percid stocks' as source
    from seeds
)

select * from ({{ with_user_rows('shipped', 'stocks', ['stock_id']) }})
