with cells as (
    select * from {{ ref('stg_wtg__cells') }}
),

stated_shares as (
    select
        report_id,
        keys['name'][:2] as agency,
        value / 100 as share
    from cells
    where keys['topic'] = 'allocation'
),

tacs as (
    select * from cells
    where subject = 'tac_and_harvest' and keys['quantity'] = 'tac' and agency is not null
)

select
    'walleye' as species,
    'erie' as lake,
    tacs.year,
    cast(null as integer) as management_unit,
    tacs.agency,
    -- Where a report states no shares, a share is the agency's part of that year's TAC.
    round(coalesce(
        stated_shares.share,
        tacs.value / sum(tacs.value) over (partition by tacs.report_id, tacs.year)
    ), 6) as share,
    tacs.value as tac,
    'fish' as tac_unit,
    tacs.source,
    {{ source_key('tacs') }},
    tacs.rounding
from tacs
left join stated_shares
    on tacs.report_id = stated_shares.report_id and tacs.agency = stated_shares.agency
