-- The strata's means, weighted by area. The geometric mean is exp(mean(ln(x + 1))) - 1. A stratum
-- with one set has no variance. It takes the larger of the other strata's pooled variance and its
-- squared distance from the index.
with weighted as (
    select
        rates.*,
        weights.weight,
        weights.is_stratified,
        nullif(sum(rates.sets - 1) over this_index, 0) as freedom,
        rates.sets = 1 and count(*) over this_index > 1 as is_lone,
        if(
            is_lone,
            greatest(
                sum((rates.sets - 1) * variance) over this_index / freedom,
                pow(mean - sum(weights.weight * mean) over this_index, 2)
            ),
            variance / rates.sets
        ) as variance_of_mean,
        if(
            is_lone,
            greatest(
                sum((rates.sets - 1) * log_variance) over this_index / freedom,
                pow(log_mean - sum(weights.weight * log_mean) over this_index, 2)
            ),
            log_variance / rates.sets
        ) as variance_of_log_mean
    from stratum_rates as rates
    inner join stratum_weights as weights
        using (species, lake, survey, series_ending, year, member_survey, stratum)
    window this_index as (partition by species, lake, survey, series_ending, year, rates.measure)
)

select
    species,
    lake,
    survey,
    year,
    level,
    management_unit,
    area,
    measure,
    series_ending,
    unit,
    is_stratified,
    if(is_stratified, 12, 9) as digits,
    nullif(max(minimum_mesh_mm), 0) as minimum_mesh_mm,
    sum(sets)::bigint as sets,
    sum(empty_sets)::bigint as empty_sets,
    sum_if_known(fish)::bigint as fish,
    sum(estimated_fish)::bigint as fish_with_estimated_weight,
    round(sum(weight * mean), digits) as arithmetic_mean,
    round(sqrt(sum(weight * weight * variance_of_mean)), digits) as arithmetic_se,
    round(exp(sum(weight * log_mean)) - 1, digits) as geometric_mean,
    round(exp(sum(weight * log_mean)) * sqrt(sum(weight * weight * variance_of_log_mean)), digits)
        as geometric_se,
    format(
        '{}, {:,} sets{}',
        array_to_string(list_sort(list_distinct(flatten(list(files)))), ' and '),
        sum(weighted.sets)::bigint,
        if(is_stratified, ', weighted by stratum', '')
    ) as source,
    sum(measured_fish)::bigint as fish_measured,
    sum(unassigned_fish)::bigint as fish_unassigned
from weighted
group by
    species, lake, survey, year, level, management_unit, area, measure, series_ending, unit,
    is_stratified
having count(weight * mean) = count(*)
order by all
