with seeds as (
    {{ union_of([
        'assumptions_advice',
        'assumptions_biology',
        'assumptions_life_history',
        'assumptions_records',
        'assumptions_yardsticks',
    ]) }}
),

shipped as (
    select
        stock_id::varchar as stock_id,
        name::varchar as name,
        age::integer as age,
        value::double as value,
        unit::varchar as unit,
        basis::varchar as basis,
        'percid assumptions' as source
    from seeds
)

select * from ({{ with_user_rows('shipped', 'assumptions', ['stock_id', 'name', 'age']) }})
