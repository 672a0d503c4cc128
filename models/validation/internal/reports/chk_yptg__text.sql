-- Figures of the prose against the tables.
with figures as (
    select * from {{ ref('stg_yptg__cells') }}
    where table_id = 'text'
),

quantities as (
    select * from {{ ref('perch_quantities') }}
),

-- A figure is `scale` times `top` over `bottom`, plus `shift`. The bottom is taken from the same
-- fishery, from that fishery a year before, or from all agencies and gears.
definitions (measure, top_quantity, bottom_quantity, bottom_from, scale, shift) as (
    values
    ('harvest_lb', 'harvest', null, null, 1, 0),
    ('harvest_million_lb', 'harvest', null, null, 1e-6, 0),
    ('rate_kg', 'kg_rate', null, null, 1, 0),
    ('abundance_age_2_million', 'abundance_2', null, null, 1, 0),
    ('abundance_2_plus_million', 'abundance_2+', null, null, 1, 0),
    ('abundance_3_plus_million', 'abundance_3+', null, null, 1, 0),
    ('exploitation_2_plus_pct', 'exploitation_2+', null, null, 100, 0),
    ('exploitation_3_plus_pct', 'exploitation_3+', null, null, 100, 0),
    ('survival_2_plus_pct', 'survivors_2+', 'abundance_2+', 'same', 100, 0),
    ('survival_3_plus_pct', 'survivors_3+', 'abundance_3+', 'same', 100, 0),
    ('tac_taken_pct', 'harvest', 'tac', 'same', 1e-4, 0),
    ('tac_taken_net_of_ice_pct', 'harvest_net_of_ice', 'tac', 'same', 1e-4, 0),
    ('harvest_share_pct', 'harvest', 'harvest', 'all', 100, 0),
    ('gill_net_share_pct', 'harvest', 'gill_net_harvest', 'all', 100, 0),
    ('harvest_age_2_pct', 'fish_2', 'fish_total', 'same', 100, 0),
    ('harvest_age_3_pct', 'fish_3', 'fish_total', 'same', 100, 0),
    ('harvest_age_4_pct', 'fish_4', 'fish_total', 'same', 100, 0),
    ('harvest_age_5_pct', 'fish_5', 'fish_total', 'same', 100, 0),
    ('harvest_age_6_pct', 'fish_6+', 'fish_total', 'same', 100, 0),
    ('biomass_age_4_pct', 'biomass_4', 'biomass_2+', 'same', 100, 0),
    ('biomass_of_historic_mean_pct', 'biomass_2+', 'historic_biomass', 'same', 100, 0),
    ('biomass_above_historic_mean_pct', 'biomass_2+', 'historic_biomass', 'same', 100, -100),
    ('abundance_2_plus_of_previous_pct', 'abundance_2+', 'abundance_2+', 'before', 100, 0),
    ('abundance_2_plus_change_pct', 'abundance_2+', 'abundance_2+', 'before', 100, -100),
    ('abundance_3_plus_change_pct', 'abundance_3+', 'abundance_3+', 'before', 100, -100),
    ('biomass_change_pct', 'biomass_2+', 'biomass_2+', 'before', 100, -100),
    ('tac_change_pct', 'tac', 'tac', 'before', 100, -100),
    ('harvest_change_pct', 'harvest', 'harvest', 'before', 100, -100),
    ('effort_change_pct', 'effort', 'effort', 'before', 100, -100),
    ('rate_change_pct', 'kg_rate', 'kg_rate', 'before', 100, -100),
    ('fish_rate_change_pct', 'printed_rate', 'printed_rate', 'before', 100, -100)
),

recomputed as (
    select
        figures.report_id,
        figures.table_id,
        figures.cell,
        if(ends_with(figures.measure, '_pct'), 'percentage', 'cross_table') as identity,
        {{ from_rounded('scale * if(bottom_from is null, [top], [top] / [bottom]) + shift') }}
    from figures
    inner join definitions on figures.measure = definitions.measure
    left join quantities as top
        on
            figures.report_id = top.report_id
            and definitions.top_quantity = top.quantity
            and figures.year = top.year
            and figures.unit = top.unit
            and figures.agency = top.agency
            and figures.gear = top.gear
    left join quantities as bottom
        on
            figures.report_id = bottom.report_id
            and definitions.bottom_quantity = bottom.quantity
            and bottom.year = figures.year - (definitions.bottom_from = 'before')::integer
            and figures.unit = bottom.unit
            and bottom.agency = if(definitions.bottom_from = 'all', 'all', figures.agency)
            and bottom.gear = if(definitions.bottom_from = 'all', 'all', figures.gear)
),

lakewide_tacs as (
    select {{ check_of('total', 'total', '[sum part]') }}
    from figures as total
    inner join figures as part using (report_id, measure, year)
    where measure = 'tac_million_lb' and total.unit = 'lakewide' and part.unit != 'lakewide'
    group by all
)

select * from recomputed
union all
select * from lakewide_tacs
