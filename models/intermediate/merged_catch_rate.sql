with shipped as (
    {{ union_of(['stg_manitoba__catch_rate', 'stg_yptg__catch_rate']) }}
)

select * from ({{ with_user_rows(
    'shipped', 'catch_rate', ['species', 'lake', 'year', 'management_unit', 'agency', 'gear']
) }})
