with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

-- The abundance table ends with the advice year, which is projected and not fitted.
population as (
    select
        {{ source_key() }},
        case column_name
            when 'survival' then 'survival'
            when 'f' then 'fishing_mortality'
            when 'exploitation' then 'exploitation_rate'
            when 'max_exploitation' then 'max_exploitation_rate'
            else 'abundance'
        end as label,
        year,
        age,
        value as estimate,
        case label
            when 'abundance' then 'fish' when 'fishing_mortality' then 'per_year' else 'proportion'
        end as unit,
        source || if(year = advice_year, ', projection', '') as source,
        year < advice_year as is_fitted
    from cells
    where subject = 'abundance'
),

recruitment as (
    select * replace (if(is_fitted, 'recruitment', 'forecast_recruitment') as label, null as age)
    from population
    where age = 2
),

east_basin as (
    select
        {{ source_key() }},
        'erie_walleye_east' as stock_id,
        if(keys['quantity'] = 'number', 'abundance', 'biomass') as label,
        year,
        age,
        value as estimate,
        if(label = 'abundance', 'fish', 'kg') as unit,
        source
    from cells
    where subject = 'east_basin'
),

east_recruitment as (
    select * replace ('recruitment' as label, null as age)
    from east_basin
    where label = 'abundance' and age = 2
),

-- Every other estimate, by a pattern for its cells. A null years_ahead is a value for all years.
-- The advice table's opening stock is left out: the abundance table gives it unrounded.
meanings (pattern, label, years_ahead, multiplier, unit) as (
    values
    ('[2-7]\+?/selectivity', 'selectivity', 0, 1, 'proportion'),
    ('[2-7]\+?/f', 'projected_fishing_mortality', 0, 1, 'per_year'),
    ('[2-7]\+?/z', 'projected_total_mortality', 0, 1, 'per_year'),
    ('[2-7]\+?/survival', 'projected_survival', 0, 1, 'proportion'),
    ('([2-6]|7\+|total)/exploitation', 'projected_exploitation_rate', 0, 1, 'proportion'),
    ('([2-6]|7\+|total)/rah_millions', 'rah', 0, 1e6, 'fish'),
    ('([2-6]|7\+|total)/rah_min_millions', 'rah_min', 0, 1e6, 'fish'),
    ('([2-6]|7\+|total)/rah_max_millions', 'rah_max', 0, 1e6, 'fish'),
    ('([2-6]|7\+|total)/next_stock_millions', 'projected_abundance', 1, 1e6, 'fish'),
    ('2/next_stock_millions', 'forecast_recruitment', 1, 1e6, 'fish'),
    ('3\+/stock_millions', 'abundance_age_3_plus', 0, 1e6, 'fish'),
    ('3\+/rah_millions', 'rah_age_3_plus', 0, 1e6, 'fish'),
    ('3\+/rah_min_millions', 'rah_min_age_3_plus', 0, 1e6, 'fish'),
    ('3\+/rah_max_millions', 'rah_max_age_3_plus', 0, 1e6, 'fish'),
    ('3\+/next_stock_millions', 'projected_abundance_age_3_plus', 1, 1e6, 'fish'),
    ('total/target_f', 'target_f', 0, 1, 'per_year'),
    ('ssb_million_kg/stock_millions', 'spawning_biomass', 0, 1e6, 'kg'),
    ('ssb_million_kg/next_stock_millions', 'projected_spawning_biomass', 1, 1e6, 'kg'),
    ('unfished_ssb_million_kg/.*', 'unfished_spawning_biomass', null, 1e6, 'kg'),
    ('limit_ssb_million_kg/.*', 'limit_spawning_biomass', null, 1e6, 'kg'),
    ('f_msy/.*', 'f_msy', null, 1, 'per_year'),
    ('below_limit_pct/.*', 'probability_below_limit', 1, 0.01, 'proportion'),
    ('advice/tac_min_million_fish/value', 'tac_min', 0, 1e6, 'fish'),
    ('advice/tac_max_million_fish/value', 'tac_max', 0, 1e6, 'fish'),
    ('model/(east_)?natural_mortality/value', 'natural_mortality', null, 1, 'per_year'),
    ('slope/regression', 'recruitment_regression_slope', null, 1, 'dimensionless'),
    ('intercept/regression', 'recruitment_regression_intercept', null, 1, 'ln_million_fish'),
    ('r_squared/regression', 'recruitment_regression_r_squared', null, 1, 'proportion')
),

standard_errors as (
    select
        report_id,
        row_name || '/regression' as cell,
        value as sd
    from cells
    where column_name = 'regression_se'
    union all
    -- The RAH range is one standard deviation either side.
    select
        report_id,
        row_name || '/rah_millions' as cell,
        (max(value) - min(value)) / 2 as sd
    from cells
    where column_name in ('rah_min_millions', 'rah_max_millions')
    group by report_id, row_name
),

advice as (
    select
        {{ source_key('cells') }},
        if(starts_with(cells.cell, 'model/east_'), 'erie_walleye_east', null) as stock_id,
        meanings.label,
        cells.advice_year + meanings.years_ahead as year,
        if(meanings.label = 'forecast_recruitment', null, cells.age) as age,
        round(cells.value * meanings.multiplier, 6) as estimate,
        round(standard_errors.sd * meanings.multiplier, 6) as sd,
        meanings.unit,
        cells.source || if(
            regexp_matches(cells.column_name, 'stock_millions$'), ', projection', ''
        ) as source
    from cells
    inner join meanings on regexp_full_match(cells.cell, meanings.pattern)
    left join standard_errors
        on cells.report_id = standard_errors.report_id and cells.cell = standard_errors.cell
    where cells.subject in ('advice', 'trawl', 'text')
),

everything as (
    select * from population
    union all by name
    select * from recruitment
    union all by name
    select * from east_basin
    union all by name
    select * from east_recruitment
    union all by name
    select * from advice
)

select
    source_report_id as report_id,
    coalesce(stock_id, 'erie_walleye') as stock_id,
    label,
    year,
    age,
    estimate,
    sd,
    unit,
    source,
    source_report_id,
    source_table_id,
    source_cell
from everything
