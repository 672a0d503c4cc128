with results as (
    select * from {{ ref('stg_manitoba__production') }}
    where value is not null
),

-- Halving carries over exactly to a posterior's median and limits.
halves as (
    select
        'text_production' as table_id,
        half.cell,
        'formula' as identity,
        whole.value / 2 / half.factor as computed,
        (half.rounding + whole.rounding / 2) / half.factor as tolerance
    from results as half
    inner join results as whole
        on
            half.species = whole.species
            and half.area is not distinct from whole.area
            and half.index_used = whole.index_used
            and half.statistic = whole.statistic
    where
        (half.label = 'f_msy' and whole.label = 'r')
        or (half.label = 'b_msy' and whole.label = 'carrying_capacity')
),

tables_against_text as (
    select
        cells.table_id,
        cells.cell,
        'cross_table' as identity,
        prose.value as computed,
        cells.rounding + prose.rounding as tolerance
    from {{ ref('stg_manitoba__cells') }} as cells
    inner join {{ ref('stg_manitoba__cells') }} as prose
        on prose.cell = concat_ws(
            '/',
            if(cells.table_id = '4', 'walleye', 'sauger/lake'),
            cells.column_name,
            if(cells.table_id = '4', 'delivery', null),
            cells.keys['quantity'],
            'estimate'
        )
    where cells.table_id in ('4', '6')
),

priors_against_text as (
    select
        cells.table_id,
        cells.cell,
        'cross_table' as identity,
        prose.value as computed,
        0 as tolerance
    from {{ ref('stg_manitoba__cells') }} as cells
    inner join {{ ref('stg_manitoba__cells') }} as prose
        on prose.cell = if(
            starts_with(cells.column_name, 'r_'),
            'sauger_',
            split_part(cells.keys['index_used'], '_', 1) || '_'
        ) || cells.column_name || '/figure'
    where cells.table_id = '2'
),

checks as (
    select * from halves
    union all
    select * from tables_against_text
    union all
    select * from priors_against_text
)

select
    'manitoba-2023' as report_id,
    *,
    null::varchar as reason
from checks
