with cells as (
    select
        *,
        cell as address
    from {{ ref('report_cells') }}
),

composites as (
    {{ unbundle('printed_life_history', 'mortality_composite') }}
),

rounded_inputs as (
    select
        report_id,
        area,
        list(move order by move) as moves
    from ({{ unbundle('printed_life_history', 'rounding') }})
    group by all
)

select
    cells.report_id,
    cells.table_id,
    cells.cell,
    'formula' as identity,
    composites.natural_mortality as computed,
    {{ spread_of('rounded_inputs.moves') }} as spread
from composites
inner join rounded_inputs using (area)
inner join cells using (report_id)
where cells.table_id = 'text_mortality' and cells.cell = area || '/estimate'
union all
-- From the report's own M, so that the difference above is not counted again.
{{ formula_checks(
    "cell.cell = 'walleye_generation_time_years/figure'",
    "[maturity] + 1 / [rate]",
    {'maturity': "'age_50/female/north_estimate'", 'rate': "'walleye_natural_mortality/figure'"}
) }}
