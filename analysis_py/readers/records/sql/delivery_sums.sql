-- The sums that totals, means and standard errors come from, as whole numbers for the same reason.
select
    is_readable,
    lake,
    species,
    year(date)::integer as calendar_year,
    month(date)::integer as month,
    management_unit,
    agency,
    gear,
    shed,
    area,
    record_type,
    sum(lines)::bigint as lines,
    sum(lines - weighed_lines)::bigint as unweighed_lines,
    count(*) filter (where round_mg > 0) as records,
    sum(round_mg) / 1e6 as sum_kg,
    sum(round_mg::hugeint * round_mg) / 1e12 as sum_kg_squared,
    sum((1e12 * ln(nullif(round_mg, 0) / 1e6))::bigint) / 1e12 as sum_log,
    sum((1e12 * ln(nullif(round_mg, 0) / 1e6) ^ 2)::bigint) / 1e12 as sum_log_squared
from delivery_receipts
group by all
order by all
