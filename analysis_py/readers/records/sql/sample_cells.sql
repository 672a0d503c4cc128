-- The fish of each sample, by landing, length class and age. One that was not weighed gets the
-- weight that its length predicts: from its sample's curve, or else that of its species and lake.
with predicted as (
    select
        fish.*,
        own.curve is not null as has_own_curve,
        coalesce(
            own.factor * pow(fish.length_mm, own.slope),
            wider.factor * pow(fish.length_mm, wider.slope)
        ) / 1000 as predicted_kg
    from sample_fish as fish
    left join length_weight as own on fish.sample_id = own.curve
    left join length_weight as wider on fish.wider_curve = wider.curve
),

weighing as (
    select
        sample_id,
        sum("count") filter (where weight_g is not null) / sum("count") as share_weighed
    from sample_fish
    group by sample_id
),

weights as (
    select
        *,
        coalesce(weight_g / 1000, predicted_kg) as kg,
        -- In the variance, a weighed fish's residual stands for those of the unweighed ones too.
        if(has_own_curve, predicted_kg + (kg - predicted_kg) / share_weighed, kg) as felt_kg
    from predicted
    inner join weighing using (sample_id)
)

select
    sample_id,
    landing,
    -- A sample without lengths is one class, far from every length.
    coalesce(floor(length_mm / class_mm), -1000)::integer as length_class,
    floor(age)::integer as age,
    sum("count") as fish,
    coalesce(sum("count") filter (where weight_g is not null), 0) as weighed_fish,
    -- A weight that is unknown makes every sum that it is in unknown.
    sum("count" * coalesce(kg, 'nan')) as kg,
    sum("count" * coalesce(felt_kg, 0)) as felt_kg,
    sum("count" * coalesce(felt_kg * felt_kg, 0)) as squared_kg
from weights
group by all
