with shipped as (
    {{ union_of(['stg_wtg__effort', 'stg_yptg__effort']) }}
)

select * from ({{ with_user_rows(
    'shipped', 'effort', ['species', 'lake', 'year', 'management_unit', 'agency', 'gear']
) }})
