{%- set ages = ['age_2', 'age_3', 'age_4', 'age_5', 'age_6', 'age_7_plus'] -%}
{%- set rates = ['survival', 'fishing_mortality', 'exploitation_rate', 'max_exploitation_rate'] -%}

with estimates as (
    select * from {{ ref('estimates_by_basis') }}
    where stock_id = 'erie_walleye'
),

abundance as (
    {{ abundance_cells('estimates', 7) }}
),

cells as (
    select * from abundance
    union all by name
    select
        *,
        label as column_name,
        estimate as value
    from estimates
    semi join abundance using (estimated_by, year)
    where age is null
),

wide as (
    {{ spread('cells', ['basis', 'estimated_by', 'is_indicative', 'is_simulated', 'year'],
        ages + rates) }}
)

select
    basis,
    estimated_by,
    year,
    {{ ages | join(', ') }},
    {{ ages | join(' + ') }} as total,
    survival,
    -- A fit's own F is that of its most fished age. The table's is of ages 2 and older together.
    if(basis = 'published', fishing_mortality, -ln(survival) * exploitation_rate / (1 - survival))
        as fishing_mortality,
    exploitation_rate,
    max_exploitation_rate,
    is_indicative,
    is_simulated
from wide
order by basis, estimated_by, year
