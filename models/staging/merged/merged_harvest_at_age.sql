with shipped as (
    {{ union_of(['stg_wtg__harvest_at_age', 'stg_yptg__harvest_at_age']) }}
)

select * from ({{ with_user_rows(
    'shipped', 'harvest_at_age', ['species', 'lake', 'year', 'management_unit', 'agency', 'gear', 'age']
) }})
