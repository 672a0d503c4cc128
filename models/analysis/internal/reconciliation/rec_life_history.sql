with cells as (
    select * from {{ ref('stg_manitoba__cells') }}
),

composites as (
    {{ unbundle('printed_life_history', 'mortality_composite') }}
),

rounded_inputs as (
    {{ unbundle('printed_life_history', 'rounding') }}
),

mortality as (
    select
        cells.report_id,
        cells.table_id,
        cells.cell,
        composites.natural_mortality as computed,
        cells.rounding
        + greatest(rounded_inputs.most - computed, computed - rounded_inputs.least) as tolerance,
        'The report does not state which estimators and weights it used; these are the'
        || ' Natural Mortality Tool''s defaults, applied to the printed inputs.' as reason
    from composites
    inner join rounded_inputs on composites.area = rounded_inputs.area
    inner join cells
        on cells.table_id = 'text_mortality' and cells.cell = composites.area || '/estimate'
),

-- From the report's own M, so that the difference above is not counted again.
generation_time as (
    select
        printed.report_id,
        printed.table_id,
        printed.cell,
        maturity.value + 1 / rate.value as computed,
        printed.rounding + maturity.rounding
        + 1 / (rate.value - rate.rounding) - 1 / rate.value as tolerance,
        null as reason
    from cells as printed
    inner join cells as maturity on maturity.cell = 'age_50/female/north_estimate'
    inner join cells as rate on rate.cell = 'walleye_natural_mortality/figure'
    where printed.cell = 'walleye_generation_time_years/figure'
)

select
    report_id,
    table_id,
    cell,
    'formula' as identity,
    computed,
    tolerance,
    reason
from (
    select * from mortality
    union all
    select * from generation_time
) as checks
