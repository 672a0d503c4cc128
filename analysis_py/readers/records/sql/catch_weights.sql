-- Each stock's mean weight at age in the harvest of its sampled fisheries.
select
    stocks.stock_id,
    ages.year,
    ages.age,
    round(sum(ages.harvest_fish * ages.mean_weight_kg) / sum(ages.harvest_fish), 9)
        as catch_weight_kg,
    string_agg(distinct ages.file, ' and ' order by ages.file) as source
from harvest_at_age as ages
inner join ageing_rules as rules using (species, lake)
inner join stocks using (species, lake)
where
    rules.gives_catch_weights
    and ages.mean_weight_kg is not null
    and (stocks.first_unit is null or ages.management_unit >= stocks.first_unit)
    and (stocks.last_unit is null or ages.management_unit <= stocks.last_unit)
group by all
order by all
