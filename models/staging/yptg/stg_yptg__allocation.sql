with cells as (
    select * from {{ ref('stg_yptg__cells') }}
),

-- Each report prints the coming year's shares and says that the past year's were set the same
-- way. The percentages of quota taken in its text bear that out (chk_yptg__text).
shares as (
    select
        unnest([report_year - 1, report_year]) as year,
        management_unit,
        agency,
        round(value / 100, 6) as share,
        source,
        {{ source_key() }},
        rounding / 100 as rounding
    from cells
    where table_id = 'allocation'
),

-- No agency's TAC is printed. The lakewide TAC is kept only in years that have none by unit.
tacs as (
    select
        year,
        management_unit,
        round(value * 1e6) as tac,
        'lb' as tac_unit,
        source,
        {{ source_key() }},
        rounding * 1e6 as rounding
    from cells
    where measure = 'tac_million_lb'
    qualify management_unit is not null or count(*) over (partition by report_id, year) = 1
),

allocation as (
    select * from shares
    union all by name
    select * from tacs
)

select
    'yellow_perch' as species,
    'erie' as lake,
    *
from allocation
