-- Every check, with those that needed an analysis judged here.
with analysed as (
    select
        * exclude (moves),
        {{ spread_of('moves') }} as spread
    from {{ ref('rec_advice') }}
    union all by name
    {{ union_of(['rec_life_history', 'rec_surplus_production']) }}
)

select * from {{ ref('printed_checks') }}
union all by name
select * from ({{ judged('analysed') }})
