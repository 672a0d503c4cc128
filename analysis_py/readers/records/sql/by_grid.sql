-- Each fishery's amounts by cell, with the cells that are withheld summed into one row.
-- Rows that only count their fishers may count the same ones, so the largest count is the sure one.
with fishers as (
    select
        fishery,
        cell_row,
        cell_column,
        least_fishers,
        area,
        placed.fishers as counted,
        sum(amount) over (partition by fishery, cell_row, cell_column) as cell_amount,
        unnest(if(len(fisher_hashes) > 0, fisher_hashes, [null])) as fisher
    from placed
    where cell_row is not null
),

cells as (
    select
        fishery,
        cell_row,
        cell_column,
        any_value(cell_amount) as size,
        -- Where nobody fished there is nothing to hide.
        (coalesce(size, 1) > 0 or coalesce(max(counted), 0) > 0)
        and greatest(max(counted), count(distinct fisher)) < max(least_fishers) as is_small
    from fishers
    group by fishery, cell_row, cell_column
),

-- The totals of a fishery and of its deliveries' areas are shown elsewhere, so the sum of the small
-- cells in each can be had by subtraction.
totals as (
    select
        *,
        unnest(['fishery', concat('area ', area)]) as total
    from fishers
    inner join cells using (fishery, cell_row, cell_column)
),

exposed as (
    select
        fishery,
        total
    from totals
    where is_small
    group by fishery, total
    having greatest(max(counted), count(distinct fisher)) < max(least_fishers)
),

covers as (
    select distinct
        fishery,
        cell_row,
        cell_column
    from totals
    inner join exposed using (fishery, total)
    where not is_small and size > 0
    qualify rank() over (partition by fishery, total order by size, cell_row, cell_column) = 1
),

judged as (
    select
        placed.*,
        case
            when placed.cell_row is null then 'not_placed'
            when cells.is_small or covers.fishery is not null then 'withheld'
            else 'shown'
        end as status
    from placed
    left join cells using (fishery, cell_row, cell_column)
    left join covers using (fishery, cell_row, cell_column)
),

sums as (
    select
        fishery,
        status,
        unit,
        if(status = 'shown', cell_row, null) as cell_row,
        if(status = 'shown', cell_column, null) as cell_column,
        round(sum_if_known(amount), 6) as amount,
        string_agg(distinct file, ' and ' order by file) as source
    from judged
    group by all
)

select
    *,
    round(-(cell_row + 0.5) / 6, 6) as latitude,
    round((cell_column + 0.5) / 6, 6) as longitude,
    round(cell_column / 6, 6) as west,
    round(-(cell_row + 1) / 6, 6) as south,
    round((cell_column + 1) / 6, 6) as east,
    round(-cell_row / 6, 6) as north
from sums
qualify count(amount) over (partition by fishery, unit) > 0
