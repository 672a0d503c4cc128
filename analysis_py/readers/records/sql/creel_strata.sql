-- Each stratum's totals, from its own days or, in proportion to its fishing hours, another's.
with expanded as (
    select
        days.stratum,
        days.series,
        strata.days * avg(days.total) as total,
        -- Without the variance within days, a correction for the days sampled would claim too much.
        if(
            count(days.variance) = count(*),
            strata.days / count(*) * (
                if(count(*) = strata.days, 0, (strata.days - count(*)) * var_samp(days.total))
                + sum(days.variance)
            ),
            strata.days ^ 2 * var_samp(days.total) / count(*)
        ) as variance
    from creel_days as days
    inner join strata on days.stratum = strata.stratum
    group by days.stratum, days.series, strata.days
),

multiplied as (
    select
        expanded.stratum,
        expanded.series,
        strata.days * strata.hours_per_day as fishing_hours,
        expanded.total * coalesce(rates.per_boat_hour, 1) as total,
        if(
            rates.series is null or expanded.total = 0,
            expanded.variance,
            product_variance(expanded.total, expanded.variance, rates.per_boat_hour, rates.variance)
        ) as variance
    from expanded
    inner join strata on expanded.stratum = strata.stratum
    inner join series on expanded.series = series.series
    left join creel_rates as rates
        on
            strata.interviews_from = rates.stratum and expanded.series = rates.series
            and rates.pool = 'stratum' and strata.estimator = 'pooled'
            and series.quantity <> 'boat_hours'
),

scaled as (
    select
        strata.stratum,
        series.species,
        series.anglers,
        series.quantity,
        strata.days * strata.hours_per_day / lent.fishing_hours as scale,
        if(strata.days_from is null, 0, scale * lent.total) as total,
        if(strata.days_from is null, 0, scale ^ 2 * lent.variance) as variance
    from strata
    inner join series on strata.fishery = series.fishery
    left join multiplied as lent on strata.days_from = lent.stratum and series.series = lent.series
)

select
    stratum,
    species,
    anglers,
    max(total) filter (where quantity = 'boat_hours') as boat_hours,
    max(total) filter (where quantity = 'hours') as hours,
    max(total) filter (where quantity = 'fish') as fish,
    max(variance) filter (where quantity = 'boat_hours') as boat_hours_variance,
    max(variance) filter (where quantity = 'hours') as hours_variance,
    max(variance) filter (where quantity = 'fish') as fish_variance,
    (max(variance) filter (where quantity = 'sum') - hours_variance - fish_variance) / 2
        as covariance
from scaled
group by stratum, species, anglers
