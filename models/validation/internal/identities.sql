-- Every comparison that the suites judge. One holds if its miss is no more than what is allowed.
with on_facts as (
    {{ union_of([
        'identity_age_composition', 'identity_cohorts', 'identity_overlaps', 'identity_shares'
    ]) }}
),

waivers as (
    select
        report_id,
        table_id,
        cell,
        unnest(string_split(waives, ' ')) as waived
    from {{ ref('errata') }}
),

judged_facts as (
    select
        identity,
        if(
            not is_from_user and identity || '/' || subject in (select waived from waivers), 0, miss
        ) as miss,
        allowed,
        finding
    from on_facts
),

printed as (
    select
        if(identity = 'total', 'printed_total', 'printed_other') as identity,
        (status = 'unexplained')::integer as miss,
        0 as allowed,
        finding
    from {{ ref('printed_checks') }}
),

stale_errata as (
    select
        'erratum' as identity,
        (
            cells.cell is null or cells.printed_text is distinct from errata.seed_text
        )::integer as miss,
        0 as allowed,
        concat(
            report_id, ' table ', table_id, ', cell ', cell, ': the erratum expects ',
            coalesce(errata.seed_text, 'a blank'), ', but the seed has ',
            if(cells.cell is null, 'no such cell', coalesce(cells.printed_text, 'a blank'))
        ) as finding
    from {{ ref('errata') }} as errata
    left join {{ ref('report_cells') }} as cells using (report_id, table_id, cell)
),

stale_waivers as (
    select
        'erratum' as identity,
        (waived not in (
            select identity || '/' || subject from on_facts
            where miss > allowed or is_from_user
        ))::integer as miss,
        0 as allowed,
        concat(
            report_id, ' table ', table_id, ', cell ', cell, ': the erratum waives ', waived,
            ', which needs no waiver'
        ) as finding
    from waivers
),

everything as (
    select * from judged_facts
    union all
    select * from printed
    union all
    select * from stale_errata
    union all
    select * from stale_waivers
)

select
    identity,
    miss::double as miss,
    allowed::double as allowed,
    finding
from everything
order by identity, finding
