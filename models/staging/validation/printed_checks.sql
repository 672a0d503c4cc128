with checks as (
    {{ union_of(['chk_manitoba_2023__production', 'chk_manitoba_2023__text']) }}
)

select * from ({{ judged('checks') }})
