with estimates as (
    select
        estimates.*,
        stocks.first_unit as management_unit
    from {{ ref('estimates_by_basis') }} as estimates
    inner join {{ ref('dim_stock') }} as stocks using (stock_id)
    where species = 'yellow_perch' and lake = 'erie' and first_unit = last_unit
),

cells as (
    {{ abundance_cells('estimates', 6) }}
),

wide as (
    {{ spread(
        'cells',
        ['management_unit', 'basis', 'estimated_by', 'year', 'is_indicative', 'is_simulated'],
        ['age_2', 'age_3', 'age_4', 'age_5', 'age_6_plus'],
    ) }}
)

select
    * exclude (is_indicative, is_simulated),
    age_2 + age_3 + age_4 + age_5 + age_6_plus as age_2_and_older,
    age_3 + age_4 + age_5 + age_6_plus as age_3_and_older,
    is_indicative,
    is_simulated
from wide
order by management_unit, basis, estimated_by, year
