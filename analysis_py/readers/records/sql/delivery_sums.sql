-- The sums that totals, means and standard errors come from, as whole numbers for the same reason.
with logged as (
    select
        *,
        ln(nullif(round_mg, 0) / 1e6) as log_kg
    from delivery_receipts
)

select
    * exclude (date, ticket, landed_by, has_fisher, lines, round_mg, log_kg),
    year(date)::integer as calendar_year,
    month(date)::integer as month,
    sum(lines)::bigint as lines,
    count(log_kg) as records,
    -- Two hashes, from which privacy.py tells whether a word is one fisher's. It drops them.
    min(if(has_fisher, landed_by, null))::varchar as first_fisher,
    max(if(has_fisher, landed_by, null))::varchar as last_fisher,
    sum(round_mg) / 1e6 as sum_kg,
    sum(round_mg::hugeint * round_mg) / 1e12 as sum_kg_squared,
    sum((1e12 * log_kg)::bigint) / 1e12 as sum_log,
    sum((1e12 * log_kg * log_kg)::bigint) / 1e12 as sum_log_squared
from logged
group by all
