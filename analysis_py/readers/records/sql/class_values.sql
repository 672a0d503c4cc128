-- Each quantity's mean value in each length class of a stratum, and in the whole stratum.
select
    cells.key_id,
    cells.length_class,
    quantities.quantity,
    cells.class_fish,
    quantities.name = 'total_kg' as is_weight,
    sum(cells.share * quantities.value) as class_value,
    sum(cells.class_fish * class_value) over this_stratum
    / sum(cells.class_fish) over this_stratum as stratum_value
from harvest_cells as cells
inner join quantities using (fishery_id, age)
group by cells.key_id, cells.length_class, quantities.quantity, cells.class_fish, is_weight
window this_stratum as (partition by cells.key_id, quantities.quantity)
