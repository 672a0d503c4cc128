-- The assumptions that hold for a species in a lake, whatever its stock there. A user's value
-- comes before a shipped one; `is_disputed` marks stocks whose values differ.
with given as (
    select
        stocks.species,
        stocks.lake,
        assumptions.name,
        assumptions.value,
        assumptions.source
    from assumptions
    inner join stocks on assumptions.stock_id = stocks.stock_id
    where assumptions.name like 'round_weight_factor_%' or assumptions.name like 'fishing_year_%'
    qualify rank() over (
        partition by stocks.species, stocks.lake, assumptions.name
        order by assumptions.is_from_user desc
    ) = 1
)

select
    species,
    lake,
    name,
    min(value) as value,
    min(value) <> max(value) as is_disputed,
    string_agg(source, '; ' order by source) as source
from given
group by all
