-- Each stratum's estimates, and each fishery's: their sum.
with levels as (
    select
        creel_strata.*,
        strata.fishery,
        strata.interviews_from as lender,
        lenders.days_sampled as lender_days,
        unnest([creel_strata.stratum, null]) as part
    from creel_strata
    inner join strata on creel_strata.stratum = strata.stratum
    left join strata as lenders on strata.interviews_from = lenders.stratum
),

with_rates as (
    select
        *,
        nullif(sum(hours) over whole, 0) as whole_hours,
        sum(fish) over whole / whole_hours as rate
    from levels
    window whole as (partition by fishery, part, species, anglers)
),

quantities as (
    select
        *,
        unnest(['boat_hours', 'angler_hours', 'harvest_fish', 'catch_rate']) as quantity,
        unnest([boat_hours, hours, fish, fish / whole_hours]) as estimate,
        unnest([
            boat_hours_variance,
            hours_variance,
            fish_variance,
            (fish_variance - 2 * rate * covariance + rate ^ 2 * hours_variance) / whole_hours ^ 2
        ]) as variance
    from with_rates
),

-- Strata that share their samples err together, so their standard errors add.
independent as (
    select
        fishery,
        part,
        species,
        anglers,
        quantity,
        lender,
        lender_days,
        sum_if_known(estimate) as estimate,
        sum_if_known(sqrt(if(variance < 0, 0, variance))) as se
    from quantities
    group by fishery, part, species, anglers, quantity, lender, lender_days
),

-- Satterthwaite's degrees of freedom: a day is the unit, however many were interviewed.
sums as (
    select
        fishery,
        part,
        species,
        anglers,
        quantity,
        sum_if_known(estimate) as estimate,
        sqrt(sum_if_known(se ^ 2)) as se,
        sum(se ^ 2) ^ 2 / nullif(sum(se ^ 4 / greatest(lender_days - 1, 1)), 0) as freedom
    from independent
    group by fishery, part, species, anglers, quantity
),

-- Lognormal, with the Cornish-Fisher series for Student's t.
intervals as (
    select
        *,
        exp(
            sqrt(ln(1 + (se / nullif(estimate, 0)) ^ 2)) * (
                1.96 + 2.372 / freedom + 2.823 / freedom ^ 2
                + 2.556 / freedom ^ 3 + 1.59 / freedom ^ 4
            )
        ) as factor
    from sums
    where estimate is not null
)

select
    intervals.* exclude (fishery, part, freedom, factor),
    labels.* exclude (fishery, part),
    intervals.estimate / intervals.factor as lower,
    intervals.estimate * intervals.factor as upper
from intervals
inner join labels
    on intervals.fishery = labels.fishery and intervals.part is not distinct from labels.part
