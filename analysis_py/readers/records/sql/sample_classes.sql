select
    sample_id,
    landing is not null as has_landing,
    length_class,
    age,
    sum(fish) as fish,
    sum(weighed_fish) as weighed_fish,
    sum(kg) as kg,
    sum(felt_kg) as felt_kg,
    sum(squared_kg) as squared_kg
from sample_cells
group by all
