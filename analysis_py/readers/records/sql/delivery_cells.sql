-- Each month's weight by grid, or by the middle of a position's cell. Three fishers' hashes are
-- enough to tell whether a sum of these rows has three.
with placed as (
    select
        columns('^(lake|species|management_unit|agency|gear|shed|area|grid)$'),
        fisher,
        year(date)::integer as calendar_year,
        month(date)::integer as month,
        -(floor(round(-6 * latitude::double, 9)) + 0.5) / 6 as latitude,
        (floor(round(6 * longitude::double, 9)) + 0.5) / 6 as longitude,
        (1e6 * weight_kg * round_weight_factor(lake, species, form))::bigint as round_mg
    from delivery_lines
    where is_readable and weight_kg > 0
)

select
    * exclude (fisher, round_mg),
    count(*) as lines,
    sum(round_mg) / 1e6 as sum_kg,
    min(distinct fisher::ubigint, 3) as fisher_hashes
from placed
group by all
