-- Figures that a report prints in two places, and the one bound that links two of its tables.
with cells as (
    select
        *,
        {{ undated('cell') }} as undated_cell
    from {{ ref('stg_yptg__cells') }}
),

-- A cell that matches `pattern` repeats the cell of `origin_table` that `origin` names.
repeats (table_id, pattern, origin_table, origin) as (
    values
    ('1.8', '(.*)/n_(last|now)', '1.7', '\1/\2'),
    ('1.8', '(.)/2/n_now_min', 'appendix_2', '\1/mean/age_2_lower'),
    ('1.8', '(.)/2/n_now_max', 'appendix_2', '\1/mean/age_2_upper'),
    ('1.7', '(.)/2/now', 'appendix_2', '\1/mean/age_2'),
    ('2.1_parameters', '(.*/n_now.*)', '1.8', '\1'),
    ('2.2', '(.)/.*/f', '2.1', '\1/f_actual'),
    ('2.3', '(.)/f', '2.1', '\1/f_actual'),
    ('2.3', '(.)/(rah_.*)', '2.2', '\1/2+/\2'),
    ('allocation', '(.*/share_pct)', 'figure_2.1', '\1')
),

by_name as (
    select {{ check_of('cells', 'cross_table', '[sum original]') }}
    from cells
    inner join repeats
        on
            cells.table_id = repeats.table_id
            and regexp_full_match(cells.undated_cell, repeats.pattern)
    inner join cells as original
        on
            cells.report_id = original.report_id
            and repeats.origin_table = original.table_id
            and original.undated_cell
            = regexp_replace(cells.undated_cell, repeats.pattern, repeats.origin)
    group by all
),

-- The advised rate is the one that the yield table marks as last year's.
marked as (
    select
        *,
        keys['f']::double as f
    from cells
    where is_yield_table and {{ undated('printed_text') }} = 'f_last'
),

advised_rates as (
    select {{ check_of('advised', 'cross_table', 'marked.f') }}
    from cells as advised
    inner join marked using (report_id, unit)
    where advised.table_id = '2.2.1' and advised.column_name = 'f'
),

indices as (
    select
        *,
        index_value as value
    from {{ ref('stg_yptg__survey_index') }}
),

-- The regressions predict the year class that is 2 in the report's year.
predictors as (
    select {{ check_of('cells', 'cross_table', '[indices]') }}
    from cells
    inner join indices
        on
            cells.report_id = indices.report_id
            and indices.series = replace(cells.keys['series'], 'ONS', 'ONTS')
            and indices.year - indices.age = cells.report_year - 2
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
    inner join indices as arithmetic using (report_id, year)
    where
        arithmetic.series = regexp_replace(geometric.series, 'G$', 'A')
        and geometric.index_value > arithmetic.index_value
)

select * from by_name
union all
select * from advised_rates
union all
select * from predictors
union all
select * from geometric_means
