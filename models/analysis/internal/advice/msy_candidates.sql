-- The rival estimates of each stock's MSY, of which advice takes the lowest.
with models as (
    select
        *,
        max(year) over (partition by basis, stock_id, unit) as latest_year
    from {{ ref('production_models') }}
),

-- A fit that stops short of the stock's latest one is history, not a rival.
current_models as (
    select * from models
    where year = latest_year
),

whole_lake as (
    select
        basis,
        stock_id,
        year,
        unit,
        'lake' as method,
        index_name,
        assessment_id,
        msy,
        msy_lower,
        msy_upper,
        is_simulated
    from current_models
    where area is null
),

lowest_r_lowest_k as (
    select
        basis,
        stock_id,
        year,
        unit,
        'lowest_r_lowest_k' as method,
        min(r) * min(carrying_capacity) / 4 as msy,
        bool_or(is_simulated) as is_simulated,
        format(
            'r from {}, K from {}',
            first(index_name order by r, index_name),
            first(index_name order by carrying_capacity, index_name)
        ) as note
    from current_models
    where area is null
    group by all
    having count(*) > 1
),

by_area as (
    select * from current_models
    where area is not null
),

indices as (
    select distinct
        basis,
        stock_id,
        index_name
    from by_area
),

-- For each index, every area's fit to it. An area without one lends its lowest other estimate.
parts as (
    select
        by_area.* replace (indices.index_name as index_name),
        by_area.index_name as index_used
    from indices
    inner join by_area using (basis, stock_id)
    qualify
        row_number() over (
            partition by by_area.basis, by_area.stock_id, indices.index_name, by_area.area
            order by by_area.index_name != indices.index_name, by_area.msy, by_area.index_name
        ) = 1
),

-- A sum that left out a fished area would pass for the most precautionary estimate.
stocks_with_unfitted_area as (
    select distinct
        'refit' as basis,
        stocks.stock_id
    from {{ ref('fct_area_harvest') }} as fished
    inner join {{ ref('dim_stock') }} as stocks using (species, lake)
    where
        fished.harvest_kg > 0
        and (stocks.stock_id, fished.year) in (
            select (stock_id, year) from by_area
            where basis = 'refit'
        )
        and (stocks.stock_id, fished.area) not in (
            select (stock_id, area) from by_area
            where basis = 'refit'
        )
),

sum_of_areas as (
    select
        basis,
        stock_id,
        year,
        unit,
        'sum_of_areas' as method,
        index_name,
        sum(msy order by area) as msy,
        bool_or(is_simulated) as is_simulated,
        string_agg(
            area
            || if(index_used = index_name, '', ' (from ' || index_used || ')')
            || if(is_from_r_and_k, ' (as r K / 4)', ''),
            ' + ' order by area
        ) as note
    from parts
    anti join stocks_with_unfitted_area using (basis, stock_id)
    group by all
    having count(*) > 1
)

select * from whole_lake
union all by name
select * from sum_of_areas
union all by name
select * from lowest_r_lowest_k
