-- Rival surplus production models of one stock differ in `area` and in `fleet`, the index used.
with cells as (
    select * from {{ ref('stg_manitoba__cells') }}
),

production as (
    select
        species,
        label,
        if(label in ('r', 'carrying_capacity', 'msy', 'b_msy', 'f_msy'), null, report_year) as year,
        index_used as fleet,
        area,
        report_id as source_report_id,
        table_id as source_table_id,
        max(cell) filter (statistic = 'estimate') as source_cell,
        max(value) filter (statistic = 'estimate') as estimate,
        max(value) filter (statistic = 'lower') as lower,
        max(value) filter (statistic = 'upper') as upper,
        case
            when label in ('carrying_capacity', 'msy', 'b_msy', 'biomass') then 'kg'
            when label in ('r', 'f_msy', 'fishing_mortality') then 'per_year'
            when starts_with(label, 'probability') then 'probability'
            else 'ratio'
        end as unit,
        source
    from {{ ref('stg_manitoba__production') }}
    group by all
),

catchability as (
    select
        if(table_id = '4', 'walleye', 'sauger') as species,
        'catchability' as label,
        if(table_id = '4', 'delivery', column_name) as fleet,
        if(table_id = '4', column_name, null) as area,
        {{ source_key() }},
        value as estimate,
        'index_per_tonne' as unit,
        source
    from cells
    where table_id in ('4', '6') and keys['quantity'] = 'catchability'
),

advice as (
    select
        keys['species'] as species,
        'msy_' || regexp_replace(keys['basis'], '^areas_.*', 'sum_of_areas') as label,
        nullif(regexp_extract(keys['basis'], '^areas_(.*)', 1), '') as fleet,
        {{ source_key() }},
        round(value * 1000) as estimate,
        'kg' as unit,
        source
    from cells
    where
        table_id = 'text_advice'
        and keys['species'] != 'walleye_and_sauger'
        and not starts_with(keys['basis'], 'previous_year')
),

growth as (
    select
        'walleye' as species,
        regexp_extract(column_name, '^(linf|growth_k)', 1) as label,
        keys['sex'] as sex,
        keys['area'] as area,
        report_id as source_report_id,
        table_id as source_table_id,
        max(cell) filter (ends_with(column_name, '_estimate')) as source_cell,
        max(value) filter (ends_with(column_name, '_estimate')) as estimate,
        max(value) filter (ends_with(column_name, '_sd')) as sd,
        if(starts_with(column_name, 'linf'), 'mm', 'per_year') as unit,
        source
    from cells
    where table_id = '7b'
    group by all
),

maturity as (
    select
        'walleye' as species,
        keys['quantity'] as label,
        keys['sex'] as sex,
        split_part(column_name, '_', 1) as area,
        report_id as source_report_id,
        table_id as source_table_id,
        max(cell) filter (ends_with(column_name, '_estimate')) as source_cell,
        max(value) filter (ends_with(column_name, '_estimate')) as estimate,
        max(value) filter (ends_with(column_name, '_se')) as sd,
        if(starts_with(keys['quantity'], 'age'), 'years', 'mm') as unit,
        source
    from cells
    where table_id = '8b'
    group by all
),

mortality as (
    select
        'walleye' as species,
        'natural_mortality' as label,
        'female' as sex,
        keys['area'] as area,
        report_id as source_report_id,
        table_id as source_table_id,
        max(cell) filter (column_name = 'estimate') as source_cell,
        max(value) filter (column_name = 'estimate') as estimate,
        max(value) filter (column_name = 'lower') as lower,
        max(value) filter (column_name = 'upper') as upper,
        'per_year' as unit,
        source
    from cells
    where table_id = 'text_mortality'
    group by all
),

-- The report takes the north area's females to stand for the whole lake.
lakewide as (
    select
        'walleye' as species,
        figures.label,
        'female' as sex,
        'north' as measured_in_area,
        {{ source_key('cells') }},
        cells.value as estimate,
        figures.unit,
        cells.source
    from cells
    inner join (
        values
        ('walleye_natural_mortality/figure', 'natural_mortality', 'per_year'),
        ('walleye_generation_time_years/figure', 'generation_time', 'years')
    ) as figures (cell, label, unit) on cells.cell = figures.cell
),

published as (
    select * from production
    {% for part in ['catchability', 'advice', 'growth', 'maturity', 'mortality', 'lakewide'] %}
        union all by name
        select * from {{ part }}
    {% endfor %}
)

select
    source_report_id as report_id,
    'manitoba_' || species as stock_id,
    * exclude (species)
from published
where estimate is not null
