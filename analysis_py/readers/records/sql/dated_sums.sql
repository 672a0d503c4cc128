-- Each month's sums with its fishing year, its area, and its lake's usual agency and gear.
with placed as (
    select sums.* replace (coalesce(sums.lake, default_lake.lake) as lake)
    from delivery_sums as sums
    cross join default_lake
),

starts as (
    select * from stock_rules
    where name = 'fishing_year_start_month'
),

-- A species without a stock of its own follows the lake's others.
lake_starts as (
    select
        lake,
        min(value) as value
    from starts
    group by lake
    having min(value) = max(value)
)

select
    placed.* replace (
        coalesce(placed.area, sites.area) as area,
        coalesce(placed.agency, usual.agency) as agency,
        coalesce(placed.gear, usual.gear) as gear,
        coalesce(placed.record_type, 'delivery') as record_type
    ),
    placed.calendar_year
    - (placed.month < coalesce(starts.value, lake_starts.value, 1))::integer as year,
    placed.shed is not null and placed.area is null and sites.site is null as is_unknown_shed
from placed
left join starts on placed.species = starts.species and placed.lake = starts.lake
left join lake_starts on placed.lake = lake_starts.lake
left join delivery_defaults as usual on placed.lake = usual.lake
left join sites on placed.lake = sites.lake and placed.shed = sites.site
order by placed.file, placed.lake, placed.species, placed.calendar_year, placed.month, placed.sum_kg
