with shipped as (
    {{ union_of(['stg_manitoba__area_harvest']) }}
)

select * from ({{ with_user_rows(
    'shipped', 'area_harvest', ['species', 'lake', 'year', 'area']
) }})
