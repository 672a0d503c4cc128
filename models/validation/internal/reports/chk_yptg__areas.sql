-- Figure 2.1: an agency's share of a unit's TAC is its share of the unit's area.
with cells as (
    select * from {{ ref('stg_yptg__cells') }}
    where table_id = 'figure_2.1'
),

areas as (
    select * from cells
    where measure = 'area_km2'
),

totals as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from areas as total
    inner join areas as part using (report_id, unit)
    where total.agency = 'total' and part.agency != 'total'
    group by all
),

shares as (
    select {{ check_of('share', 'percentage', '100 * [part] / [whole]') }}
    from cells as share
    inner join areas as part using (report_id, unit, agency)
    inner join areas as whole using (report_id, unit)
    where share.measure = 'share_pct' and whole.agency = 'total'
)

select * from totals
union all
select * from shares
