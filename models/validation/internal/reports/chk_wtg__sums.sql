-- Totals against their parts, and figures that one table repeats from another.
with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

-- For each cell, the totals of its own table that it is a direct part of.
totals_of as (
    select
        *,
        case
            when row_name = 'mean' or is_outside_totals then []
            when subject = 'tac_and_harvest' and agency is not null
                then [replace(cell, agency, 'total')]
            when subject = 'tac_and_harvest' then [row_name || '/lake_total']
            when subject in ('harvest', 'effort')
                then [
                    row_name || case
                        when management_unit is null then '/lake_total_all'
                        when gear = 'gill_net' then '/lake_total_commercial'
                        when agency is null then '/lake_total_sport'
                        else '/mu' || management_unit || '_total_sport'
                    end
                ]
            when subject = 'harvest_at_age' and column_name = 'total_sport'
                then [row_name || '/total_all']
            when subject = 'harvest_at_age' and agency is not null and gear is not null
                then [
                    row_name || if(gear = 'sport', '/total_sport', '/total_all'),
                    row_name || '/' || agency || '_all',
                    'all/' || keys['age'] || '/' || column_name,
                    management_unit || '/total/' || column_name
                ]
            when subject = 'age_composition' then [keys['unit'] || '/total/' || column_name]
            when subject in ('abundance', 'east_basin') and age is not null
                then [row_name || '/total']
            when subject = 'advice' and age is not null and ends_with(column_name, '_millions')
                then ['total/' || column_name, if(age >= 3, '3+/' || column_name, null)]
        end as total_cells
    from cells
),

parts as (
    select
        report_id,
        address,
        subject || ':' || unnest(total_cells) as sum_address,
        'total' as identity,
        value,
        rounding
    from totals_of
),

-- Table 2, in thousands, against the single fish of Tables 1 and 5.
repeats as (
    select
        report_id,
        address,
        unnest([
            'tac_and_harvest:' || year || '/harvest/'
            || if(management_unit = 4, 'east_', 'tac_area_') || agency,
            if(
                year = advice_year - 1,
                'harvest_at_age:' || management_unit || '/total/' || column_name[5:],
                null
            )
        ]) as sum_address,
        'cross_table' as identity,
        value * 1000 as value,
        rounding * 1000 as rounding
    from cells
    where subject = 'harvest' and agency is not null
),

terms as (
    select * from parts
    union all
    select * from repeats
),

sums as (
    select
        report_id,
        sum_address,
        identity,
        {{ from_rounded('[sum terms]') }}
    from terms
    where address != sum_address
    group by report_id, sum_address, identity
)

select
    cells.report_id,
    cells.table_id,
    cells.cell,
    coalesce(sums.identity, 'total') as identity,
    coalesce(sums.computed, 0) as computed,
    sums.spread
from cells
left join sums on cells.report_id = sums.report_id and cells.address = sums.sum_address
where
    sums.identity is not null
    -- A total over no fishery at all is printed as 0.
    or (
        cells.subject in ('tac_and_harvest', 'harvest', 'effort')
        and cells.year is not null
        and cells.agency is null
    )
