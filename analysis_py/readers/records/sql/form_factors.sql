-- A lake's own factors first; then, for any other lake, those that all lakes agree on.
with factors as (
    select
        lake,
        species,
        replace(name, 'round_weight_factor_', '') as form,
        value as factor
    from stock_rules
    where name like 'round_weight_factor_%'
)

select * from factors
union all by name
select
    species,
    form,
    min(factor) as factor
from factors
group by species, form
having min(factor) = max(factor)
order by lake nulls last, species, form
