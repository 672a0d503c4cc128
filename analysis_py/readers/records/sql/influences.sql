-- How far one sampled fish moves each quantity: by per_fish + per_kg x its weight as a measured
-- fish, and by per_aged_fish through the key. A fish that several strata use moves them together.
with of_measured as (
    select
        uses.sample_id,
        classes.length_class,
        classes.quantity,
        sum(
            strata.harvest_fish / strata.measured_fish * case
                when strata.is_by_weight then classes.class_value
                when classes.is_weight then -coalesce(strata.mean_weight_kg, 0)
                else classes.class_value - classes.stratum_value
            end
        ) as per_fish,
        sum(
            strata.harvest_fish / strata.measured_fish * case
                when strata.is_by_weight then -classes.stratum_value / strata.mean_weight_kg
                else classes.is_weight::double
            end
        ) as per_kg
    from uses
    inner join stratum_totals as strata using (key_id)
    inner join class_values as classes using (key_id)
    where uses.gives_lengths
    group by all
),

through_key as (
    select
        key_classes.key_id,
        key_classes.key_class,
        key_fish.age,
        classes.quantity,
        sum(
            classes.class_fish * (quantities.value - classes.class_value)
            / sqrt(key_classes.fish_in_key * greatest(key_classes.fish_in_key - 1, 1))
        ) as per_aged_fish
    from key_classes
    inner join class_values as classes using (key_id, length_class)
    inner join key_fish
        on key_classes.key_id = key_fish.key_id and key_classes.key_class = key_fish.length_class
    inner join quantities
        on classes.quantity = quantities.quantity and key_fish.age = quantities.age
    group by all
),

of_aged as (
    select
        uses.sample_id,
        through_key.key_class as length_class,
        through_key.age - uses.years_older as age,
        through_key.quantity,
        sum(through_key.per_aged_fish) as per_aged_fish
    from uses
    inner join through_key using (key_id)
    where uses.gives_ages
    group by all
),

kinds_of_fish as (
    select distinct
        sample_id,
        length_class,
        age
    from sample_classes
),

parts as (
    select * from kinds_of_fish
    inner join of_measured using (sample_id, length_class)
    union all by name
    select * from of_aged
)

select
    sample_id,
    length_class,
    age,
    quantity,
    coalesce(sum(per_fish), 0) as per_fish,
    coalesce(sum(per_kg), 0) as per_kg,
    coalesce(sum(per_aged_fish), 0) as per_aged_fish
from parts
group by all
