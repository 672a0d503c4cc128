-- Each quantity's variance: from the samples, and from the harvest's own error. The sum of squared
-- influences is what resampling would give, without its chance: of fish, or of landings where they
-- are known. Landings never count as more precise than as many independent fish.
with among_fish as (
    select
        influences.quantity,
        classes.sample_id,
        classes.has_landing,
        sum(
            classes.fish * (per_fish * per_fish + per_aged_fish * per_aged_fish)
            + 2 * per_fish * per_kg * classes.felt_kg + per_kg * per_kg * classes.squared_kg
        ) as variance
    from sample_classes as classes
    inner join influences
        on
            classes.sample_id = influences.sample_id
            and classes.length_class = influences.length_class
            and classes.age is not distinct from influences.age
    group by all
),

landings as (
    select
        influences.quantity,
        cells.sample_id,
        cells.landing,
        sum(cells.fish * (per_fish + per_aged_fish) + per_kg * cells.felt_kg) as influence
    from sample_cells as cells
    inner join influences
        on
            cells.sample_id = influences.sample_id
            and cells.length_class = influences.length_class
            and cells.age is not distinct from influences.age
    where cells.landing is not null
    group by all
),

among_landings as (
    select
        quantity,
        sample_id,
        true as has_landing,
        sum(influence * influence) * samples.landings / (samples.landings - 1) as variance
    from landings
    inner join samples using (sample_id)
    where samples.landings > 1
    group by quantity, sample_id, samples.landings
),

-- Strata that share one error, that of their fishery's harvest, move together.
of_harvest as (
    select
        classes.quantity,
        strata.error_id,
        sum(
            strata.cv * classes.class_fish
            * if(classes.is_weight, strata.mean_weight_kg, classes.class_value)
        ) as influence
    from class_values as classes
    inner join stratum_totals as strata using (key_id)
    group by all
),

parts as (
    select
        quantity,
        greatest(among_fish.variance, among_landings.variance, 0) as variance
    from among_fish
    left join among_landings using (quantity, sample_id, has_landing)
    union all
    select
        quantity,
        influence * influence as variance
    from of_harvest
),

names as (
    select distinct
        quantity,
        fishery_id,
        name,
        of_age
    from quantities
)

select
    names.fishery_id,
    names.name,
    names.of_age,
    sum(parts.variance) as variance
from parts
inner join names using (quantity)
group by all
