-- One row for each species and form: its factor in each lake that has one, and the factor for
-- other lakes if those all agree.
select
    species,
    replace(name, 'round_weight_factor_', '') as form,
    list(lake order by lake) as lakes,
    list(value order by lake) as factors,
    if(min(value) = max(value), min(value), null) as common_factor
from stock_rules
where name like 'round_weight_factor_%'
group by all
