with shipped as (
    {{ union_of(['stg_wtg__mean_age']) }}
)

select * from ({{ with_user_rows(
    'shipped', 'mean_age', ['species', 'lake', 'year', 'management_unit', 'agency', 'gear']
) }})
