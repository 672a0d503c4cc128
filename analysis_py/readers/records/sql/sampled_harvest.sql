-- Each fishery's totals and mean age, with their errors.
with totals as (
    select
        fishery_id,
        sum(harvest_fish) as harvest_fish,
        nullif(sum(harvest_kg), 'nan') as harvest_kg,
        sum(age * harvest_fish) / sum(harvest_fish) as mean_age_years
    from harvest_cells
    group by fishery_id
),

errors as (
    select
        fishery_id,
        sqrt(max(variance) filter (where name = 'total_fish')) as harvest_fish_se,
        sqrt(max(variance) filter (where name = 'total_kg')) as harvest_kg_se,
        sqrt(max(variance) filter (where name = 'mean_age')) as mean_age_se
    from quantity_errors
    group by fishery_id
)

select
    fisheries.*,
    totals.harvest_fish,
    totals.harvest_kg,
    errors.harvest_fish_se,
    if(totals.harvest_kg is null, null, errors.harvest_kg_se) as harvest_kg_se,
    totals.mean_age_years,
    errors.mean_age_se
from fisheries
inner join totals using (fishery_id)
inner join errors using (fishery_id)
order by fishery_id
