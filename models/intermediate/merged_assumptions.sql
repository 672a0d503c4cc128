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
        * replace (age::integer as age, value::double as value),
        'percid assumptions' as source
    from seeds
)

{{ with_user_rows('shipped', 'assumptions') }}
