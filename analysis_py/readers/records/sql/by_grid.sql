-- Each fishery's amounts by cell, with the cells that are withheld summed into one row.
-- Rows that only count their fishers may count the same ones, so the largest count is the sure one.
with cells as (
    select
        fishery,
        cell_row,
        cell_column,
        sum(amount) as size,
        coalesce(max(fishers), 0) as counted,
        list_distinct(flatten(list(fisher_hashes))) as hashes,
        greatest(counted, len(hashes)) < $least_fishers and size is distinct from 0 as is_small
    from placed
    where cell_row is not null
    group by fishery, cell_row, cell_column
),

-- The fishery's total is known, so the sum of its small cells can be had by subtraction.
exposed as (
    select fishery
    from cells
    where is_small
    group by fishery
    having greatest(max(counted), len(list_distinct(flatten(list(hashes))))) < $least_fishers
),

covers as (
    select distinct on (fishery)
        fishery,
        cell_row,
        cell_column
    from cells
    where not is_small and size > 0 and fishery in (select exposed.fishery from exposed)
    order by fishery, size, cell_row, cell_column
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
