-- Figures that a report prints in two places, and the one bound that links two of its tables.
with cells as (
    select * from {{ ref('stg_yptg__cells') }}
),

-- A cell that matches `pattern` repeats the cell of `origin_table` that `origin` names.
repeats (table_id, pattern, origin_table, origin) as (
    values
    ('1.8', '(.*)/n_(2006|2007)', '1.7', '\1/\2'),
    ('1.8', '(.)/2/n_2007_min', 'appendix_2', '\1/mean/age_2_lower'),
    ('1.8', '(.)/2/n_2007_max', 'appendix_2', '\1/mean/age_2_upper'),
    ('1.7', '(.)/2/2007', 'appendix_2', '\1/mean/age_2'),
    ('2.1_parameters', '(.*/n_2007.*)', '1.8', '\1'),
    ('2.2', '(.)/.*/f', '2.1', '\1/f_actual'),
    ('2.3', '(.)/f', '2.1', '\1/f_actual'),
    ('2.3', '(.)/(rah_.*)', '2.2', '\1/2+/\2'),
    ('allocation', '(.*/share_pct)', 'figure_2.1', '\1')
),

by_name as (
    select {{ perch_sum('cells', 'original', 'cross_table') }}
    from cells
    inner join repeats
        on cells.table_id = repeats.table_id and regexp_full_match(cells.cell, repeats.pattern)
    inner join cells as original
        on
            cells.report_id = original.report_id
            and repeats.origin_table = original.table_id
            and original.cell = regexp_replace(cells.cell, repeats.pattern, repeats.origin)
    group by all
),

advised_rates as (
    select
        advised.report_id,
        advised.table_id,
        advised.cell,
        'cross_table' as identity,
        marked.keys['f']::double as computed,
        0 as spread
    from cells as advised
    inner join cells as marked using (unit)
    where
        advised.table_id = '2.2.1'
        and advised.column_name = 'f'
        and marked.is_yield_table
        and marked.printed_text = 'f_2006'
),

indices as (
    select * from {{ ref('stg_yptg__survey_index') }}
    where report_id = 'yptg-2007'
),

-- The regressions predict the 2005 year class.
predictors as (
    select
        cells.report_id,
        cells.table_id,
        cells.cell,
        'cross_table' as identity,
        indices.index_value as computed,
        indices.rounding as spread
    from cells
    inner join indices
        on
            indices.series = replace(cells.keys['series'], 'ONS', 'ONTS')
            and indices.year - indices.age = 2005
    where cells.column_name = 'index_value'
),

-- A geometric mean is at most the arithmetic mean. That recomputes nothing, so only a pair that
-- breaks the bound gets a row. Rounding to the same digit cannot reverse two numbers' order.
geometric_means as (
    select
        geometric.report_id,
        'appendix_3' as table_id,
        geometric.source_cell as cell,
        'cross_table' as identity,
        arithmetic.index_value as computed,
        if(arithmetic.rounding > geometric.rounding, arithmetic.rounding, 0) as spread
    from indices as geometric
    inner join indices as arithmetic
        on geometric.year = arithmetic.year and arithmetic.series = geometric.series[:-2] || 'A'
    where geometric.index_value > arithmetic.index_value
)

select * from by_name
union all
select * from advised_rates
union all
select * from predictors
union all
select * from geometric_means
