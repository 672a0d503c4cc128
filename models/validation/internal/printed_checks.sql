with checks as (
    {{ union_of([
        'chk_manitoba_2023__production',
        'chk_manitoba_2023__text',
        'chk_wtg__formulas',
        'chk_wtg__means',
        'chk_wtg__ratios',
        'chk_wtg__sums',
        'chk_wtg__text',
        'chk_yptg',
    ]) }}
)

select * from ({{ judged('checks') }})
