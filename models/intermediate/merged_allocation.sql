with shipped as (
    {{ union_of(['stg_manitoba__allocation', 'stg_wtg__allocation', 'stg_yptg__allocation']) }}
)

select * from ({{ with_user_rows(
    'shipped', 'allocation', ['species', 'lake', 'year', 'management_unit', 'agency']
) }})
