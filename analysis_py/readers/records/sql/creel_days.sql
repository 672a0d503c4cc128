-- Each sampled day's total of each quantity, with its variance within the day where that is known.
-- Under the pooled estimator the total is still in boat hours.
with counted as (
    select
        stratum,
        date,
        avg(boats) as boats,
        var_samp(boats) / count(*) as boats_variance
    from counts
    group by all
),

boat_days as (
    select
        counted.stratum,
        counted.date,
        series.series,
        strata.interviews_from,
        strata.estimator = 'daily' and series.quantity <> 'boat_hours' as is_multiplied,
        strata.hours_per_day * counted.boats as boat_hours,
        strata.hours_per_day ^ 2 * counted.boats_variance as variance
    from counted
    inner join strata on counted.stratum = strata.stratum
    inner join series on strata.fishery = series.fishery
),

stratum_rates as (
    select * from creel_rates
    where pool = 'stratum'
)

select
    days.stratum,
    days.date,
    days.series,
    days.boat_hours * if(
        days.is_multiplied and days.boat_hours > 0,
        coalesce(own.per_boat_hour, usual.per_boat_hour),
        1
    ) as total,
    if(
        days.is_multiplied and days.boat_hours > 0,
        product_variance(days.boat_hours, days.variance, own.per_boat_hour, own.variance),
        days.variance
    ) as variance
from boat_days as days
left join creel_rates as own
    on days.stratum = own.stratum and days.series = own.series and days.date = own.date
left join stratum_rates as usual
    on days.interviews_from = usual.stratum and days.series = usual.series

union all

select
    visits.stratum,
    visits.date,
    series.series,
    sum(
        visits.parties_counted * coalesce(own.per_party, of_site.per_party, usual.per_party, 0)
        * visits.route_hours / visits.wait_hours / coalesce(visits.shift_probability, 1)
    ) as total,
    null as variance
from visits
inner join strata on visits.stratum = strata.stratum
inner join series on strata.fishery = series.fishery and series.quantity <> 'boat_hours'
left join creel_rates as own
    on
        visits.stratum = own.stratum and series.series = own.series
        and visits.date = own.date and visits.site = own.site
left join creel_rates as of_site
    on
        strata.interviews_from = of_site.stratum and series.series = of_site.series
        and visits.site = of_site.site and of_site.pool = 'site'
left join stratum_rates as usual
    on strata.interviews_from = usual.stratum and series.series = usual.series
group by all
