with cells as (
    select * from {{ ref('stg_manitoba__cells') }}
),

-- Halving carries over exactly to a posterior's median and limits.
halves (half_name, whole_name, scale) as (
    values
    ('/f_msy/', '/r/', 1),
    ('/f_msy_pct/', '/r/', 100),
    ('/b_msy_t/', '/carrying_capacity_t/', 1)
)

select {{ check_of('half', 'formula', 'scale * [whole] / 2') }}
from cells as half
inner join halves on contains(half.cell, halves.half_name)
inner join cells as whole
    on half.report_id = whole.report_id and whole.cell = replace(half.cell, half_name, whole_name)
where half.table_id = 'text_production' and whole.value is not null
union all by name
select {{ check_of('cells', 'cross_table', '[prose]') }}
from cells
inner join cells as prose using (report_id)
where
    cells.table_id in ('4', '6')
    and prose.cell = concat_ws(
        '/',
        if(cells.table_id = '4', 'walleye', 'sauger/lake'),
        cells.column_name,
        if(cells.table_id = '4', 'delivery', null),
        cells.keys['quantity'],
        'estimate'
    )
union all by name
-- A prior was chosen, so it is exact in both places.
select
    {{ check_of('cells', 'cross_table', 'prose.value') }},
    0 as own_rounding
from cells
inner join cells as prose using (report_id)
where
    cells.table_id = '2'
    and prose.cell = if(
        starts_with(cells.column_name, 'r_'),
        'sauger_',
        split_part(cells.keys['index_used'], '_', 1) || '_'
    ) || cells.column_name || '/figure'
