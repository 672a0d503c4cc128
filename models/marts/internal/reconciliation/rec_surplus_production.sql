-- The printed quota advice beside that of msy_advice, in tonnes. Nothing here reads a user's rows.
with cells as (
    select
        *,
        string_split(cell, '/') as parts,
        { 'value': value, 'rounding': rounding } as figure
    from {{ ref('report_cells') }}
),

models as (
    select
        report_id,
        parts[1] as species,
        parts[2] as area,
        parts[3] as index_name,
        max(figure) filter (parts[4] = 'r') as r,
        max(figure) filter (parts[4] = 'carrying_capacity_t') as k,
        max(figure) filter (parts[4] = 'msy_t') as msy
    from cells
    where table_id = 'text_production' and parts[5] = 'estimate' and value is not null
    group by all
),

lowest as (
    select
        report_id,
        species,
        min(r) as r,
        min(k) as k
    from models
    where area = 'lake'
    group by all
),

advice as (
    select
        reports.report_id,
        replace(advice.stock_id, reports.lake || '_', '') as species,
        advice.*
    from {{ ref('msy_advice') }} as advice
    inner join {{ ref('dim_report') }} as reports
        on advice.year = reports.year and starts_with(advice.stock_id, reports.lake || '_')
    where advice.basis = 'published'
),

-- What each estimate is made of. An area with no fit to an index lends its other one.
terms as (
    select
        report_id,
        species,
        advice.method,
        advice.index_name,
        {{ from_rounded('coalesce([models.msy], [r] * [k] / 4)') }}
    from advice
    inner join models using (report_id, species)
    where advice.method = 'sum_of_areas' and models.area != 'lake'
    qualify
        row_number() over (
            partition by report_id, species, advice.index_name, models.area
            order by models.index_name != advice.index_name, models.index_name
        ) = 1
    union all by name
    select
        report_id,
        species,
        'lowest_r_lowest_k' as method,
        {{ from_rounded('[r] * [k] / 4') }}
    from lowest
),

-- An estimate stands under its own name, and the most precautionary in the advice too.
estimates as (
    select
        report_id,
        unnest([
            species || '/' || coalesce('areas_' || advice.index_name, method),
            if(advice.is_most_precautionary, species || '/recommended', null),
            if(advice.is_most_precautionary, 'walleye_and_sauger/recommended', null)
        ]) || '/msy_t' as cell,
        advice.msy as value,
        1000 * sum(terms.spread order by terms.spread) as rounding
    from advice
    inner join terms using (report_id, species, method)
    where advice.index_name is not distinct from terms.index_name
    group by report_id, species, method, advice.index_name, is_most_precautionary, advice.msy
)

select {{ check_of('cells', 'formula', '[sum estimates] / 1000') }}
from cells
left join estimates using (report_id, cell)
where cells.table_id = 'text_advice' and not contains(cells.cell, 'previous_year')
group by all
