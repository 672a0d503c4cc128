-- What the interviews say of each quantity: per party, for a bus route, and per boat hour, for
-- counts. `pool` says which interviews: those of a visit, a site, a day or the whole stratum.
with catches as (
    unpivot interviews on columns('^kept_') into name kept_column value kept
),

-- The variance of fish plus hours gives their covariance, which a catch rate's error needs.
measured as (
    select
        catches.stratum,
        catches.date,
        catches.site,
        catches.complete,
        catches.anglers as party,
        series.series,
        catches.anglers * catches.trip_hours as hours,
        (series.anglers = 'all' or targets.species is not null)::integer
        * (series.of_hours * hours + series.of_fish * catches.kept) as amount
    from catches
    inner join series
        on catches.fishery = series.fishery and catches.kept_column = series.kept_column
    left join targets
        on catches.target_species = targets.target_species and series.species = targets.species
),

visit_sums as (
    select
        stratum,
        date,
        site,
        complete,
        series,
        count(*) as sum_parties,
        sum(party) as sum_anglers,
        sum(party * party) as sum_anglers_squared,
        sum(hours) as sum_hours,
        sum(hours * hours) as sum_hours_squared,
        sum(amount) as sum_amount,
        sum(amount * amount) as sum_amount_squared,
        sum(amount * hours) as sum_products,
        sum(amount / hours) as sum_rates,
        sum(amount * amount / (hours * hours)) as sum_rates_squared
    from measured
    group by all
),

pools as (
    select
        *,
        unnest(if(site is null, ['day', 'stratum'], ['visit', 'site', 'stratum'])) as pool
    from visit_sums
),

sums as (
    select
        stratum,
        series,
        pool,
        complete,
        if(pool in ('visit', 'day'), date, null) as date,
        if(pool in ('visit', 'site'), site, null) as site,
        sum(columns('^sum_'))
    from pools
    group by all
),

-- Complete trips give the ratio of means, and incomplete ones the mean of ratios.
by_trip as (
    select
        *,
        if(complete, sum_amount / sum_hours, sum_rates / sum_parties) as trip_rate,
        if(
            complete,
            (sum_amount_squared - 2 * trip_rate * sum_products + trip_rate ^ 2 * sum_hours_squared)
            / (sum_hours / sum_parties) ^ 2,
            sum_rates_squared - sum_parties * trip_rate ^ 2
        ) / nullif(sum_parties - 1, 0) as spread
    from sums
),

-- The two kinds weigh by their interviews. A kind with one interview has the other's spread.
means as (
    select
        stratum,
        series,
        pool,
        date,
        site,
        sum(sum_parties) as parties,
        sum(sum_amount) / parties as per_party,
        sum(sum_anglers) / parties as party_size,
        (sum(sum_anglers_squared) / parties - party_size ^ 2) / nullif(parties - 1, 0)
            as party_size_variance,
        weighted_avg(trip_rate, sum_parties::double) as rate,
        sum(spread * sum_parties) / sum(if(spread is null, null, sum_parties)) / parties
            as rate_variance
    from by_trip
    group by stratum, series, pool, date, site
)

select
    stratum,
    series,
    pool,
    date,
    site,
    per_party,
    party_size * rate as per_boat_hour,
    product_variance(party_size, party_size_variance, rate, rate_variance) as variance
from means
