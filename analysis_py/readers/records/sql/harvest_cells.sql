-- Each stratum's harvest by length class and age. A class's weight is that of its measured fish,
-- and is divided among the ages as that of the aged fish is.
with measured as (
    select
        key_id,
        length_class,
        sum(measured_kg) as measured_kg
    from key_fish
    group by key_id, length_class
),

weight_shares as (
    select
        classes.key_id,
        classes.length_class,
        key_fish.age,
        sum(key_fish.aged_kg) / sum(sum(key_fish.aged_kg)) over this_class as weight_share
    from key_classes as classes
    inner join key_fish
        on classes.key_id = key_fish.key_id and classes.key_class = key_fish.length_class
    where key_fish.aged_fish > 0
    group by classes.key_id, classes.length_class, key_fish.age
    window this_class as (partition by classes.key_id, classes.length_class)
)

select
    age_key.*,
    strata.fishery_id,
    least(age, strata.plus_age) as listed_age,
    strata.harvest_fish * age_key.measured_fish / strata.measured_fish as class_fish,
    class_fish * age_key.share as harvest_fish,
    strata.harvest_fish * measured.measured_kg / strata.measured_fish
    * coalesce(nullif(weight_shares.weight_share, 'nan'), age_key.share) as harvest_kg
from age_key
inner join stratum_totals as strata using (key_id)
inner join measured using (key_id, length_class)
inner join weight_shares using (key_id, length_class, age)
where age_key.measured_fish > 0
