-- Table 1.1 and the gear tables 1.2 to 1.5, within themselves and against each other.
with cells as (
    select * from {{ ref('stg_yptg__cells') }}
),

by_agency as (
    select * from cells
    where table_id = '1.1' and measure = 'lb'
),

by_gear as (
    select * from cells
    where is_gear_table and measure = 'harvest_lb'
),

row_totals as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from by_agency as total
    inner join by_agency as part using (report_id, year, unit)
    where total.agency = 'total' and part.agency != 'total'
    group by all
),

lakewide_totals as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from by_agency as total
    inner join by_agency as part using (report_id, year, agency)
    where total.unit = 'lakewide' and part.unit != 'lakewide' and agency != 'total'
    group by all
),

percentages as (
    select {{ check_of('share', 'percentage', '100 * [part] / [whole]') }}
    from cells as share
    inner join by_agency as part using (report_id, table_id, year, unit, agency)
    inner join by_agency as whole using (report_id, year, unit)
    where share.measure = 'pct' and whole.agency = 'total'
),

agency_totals as (
    select {{ check_of('total', 'cross_table', '[sum part]') }}
    from by_agency as total
    inner join by_gear as part using (report_id, year, unit, agency)
    group by all
),

-- Where the facts follow Table 1.1 rather than the gear table, the sum above closes by design, so
-- the overruled cell is shown beside what Table 1.1 leaves for it.
overruled as (
    select {{ check_of('target', 'cross_table', '[total] - [sum other]') }}
    from by_gear as target
    inner join by_agency as total using (report_id, year, unit, agency)
    inner join by_gear as other using (report_id, year, unit, agency)
    where target.value != target.printed and other.gear != target.gear
    group by target.report_id, target.table_id, target.cell, total.value, total.rounding
),

tonnages as (
    select {{ check_of('tonnes', 'conversion', '[pounds] / ' ~ perch_lb_per_kg() ~ ' / 1000') }}
    from cells as tonnes
    inner join by_gear as pounds using (report_id, table_id, year, column_name)
    where tonnes.measure = 'harvest_t'
),

-- Sport rates are in fish, from the anglers who sought perch, and do not follow from pounds.
rates as (
    select {{ check_of('rate', 'rate', '[pounds] / [effort] / ' ~ perch_lb_per_kg()) }}
    from cells as rate
    inner join by_gear as pounds using (report_id, table_id, year, column_name)
    inner join cells as effort using (report_id, table_id, year, column_name)
    where rate.measure = 'rate' and effort.measure = 'effort' and rate.gear != 'sport'
)

{% for name in [
    'row_totals', 'lakewide_totals', 'percentages', 'agency_totals', 'overruled', 'tonnages'
] %}
    select * from {{ name }}
    union all
{% endfor %}
select * from rates
