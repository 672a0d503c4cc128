-- Figure 2.1 (2021): an agency's share of a unit's TAC is its share of the unit's area.
with cells as (
    select * from {{ ref('stg_yptg__cells') }}
    where table_id = 'figure_2.1'
),

areas as (
    select * from cells
    where measure = 'area_km2'
),

totals as (
    select {{ perch_sum('total', 'part') }}
    from areas as total
    inner join areas as part using (unit)
    where total.agency = 'total' and part.agency != 'total'
    group by all
),

shares as (
    select
        {{ perch_percentage('share', 'part', 'whole') }},
        if(whole.value is null and whole.has_erratum, 'The area of the unit is unreadable.', null)
            as reason
    from cells as share
    inner join areas as part using (unit, agency)
    inner join areas as whole using (unit)
    where share.measure = 'share_pct' and whole.agency = 'total'
)

select * from totals
union all by name
select * from shares
