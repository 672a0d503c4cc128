with shipped as (
    {{ union_of(['stg_manitoba__harvest', 'stg_wtg__harvest', 'stg_yptg__harvest']) }}
)

select * from ({{ with_user_rows(
    'shipped', 'harvest', ['species', 'lake', 'year', 'management_unit', 'agency', 'gear']
) }})
