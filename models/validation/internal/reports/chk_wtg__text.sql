-- Figures in the prose against the table cells that they restate. A restatement is the sum of its
-- table_cells (each written table:cell) times its multiplier; a percent_of divides that by the sum
-- of its base_cells, and a percent_change then takes away 100.
with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

restatements as (
    select
        'wtg-2005' as report_id,
        *
    from {{ ref('wtg_2005_restatements') }}
    union all
    select
        'wtg-2026' as report_id,
        *
    from {{ ref('wtg_2026_restatements') }}
),

terms as (
    select
        *,
        unnest(string_split(concat_ws(' ', table_cells, base_cells), ' ')) as term,
        cast(multiplier as double) as factor
    from restatements
),

valued_terms as (
    select
        terms.*,
        list_contains(string_split(terms.table_cells, ' '), terms.term) as is_above,
        cells.value,
        cells.rounding
    from terms
    left join cells
        on terms.report_id = cells.report_id and terms.term = cells.table_id || ':' || cells.cell
),

sums as (
    select
        report_id,
        cell,
        relation,
        sum(factor * value) filter (where is_above) as above,
        sum(factor * rounding) filter (where is_above) as above_rounding,
        coalesce(sum(value) filter (where not is_above), 1) as below,
        coalesce(sum(rounding) filter (where not is_above), 0) as below_rounding
    from valued_terms
    group by report_id, cell, relation
)

select
    sums.report_id,
    'text' as table_id,
    sums.cell,
    if(sums.relation = 'sum', 'cross_table', 'percentage') as identity,
    round(above / below - if(sums.relation = 'percent_change', 100, 0), 9) as computed,
    round(
        cells.rounding
        + {{ walleye_ratio_rounding('above', 'above_rounding', 'below', 'below_rounding') }},
        9
    ) as tolerance,
    cast(null as varchar) as reason
from sums
left join cells on sums.report_id = cells.report_id and cells.address = 'text:' || sums.cell
