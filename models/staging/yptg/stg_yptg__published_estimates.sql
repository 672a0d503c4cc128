with cells as (
    select * from {{ ref('stg_yptg__cells') }}
    where management_unit is not null and value is not null
),

-- The columns and prose figures that are estimates. `lag` is the years before the report's year,
-- where the cell gives none.
labels (table_id, measure, label, lag, scale, estimate_unit) as (
    values
    ('1.7', null, 'abundance', null, 1e6, 'fish'),
    ('1.8', 'f', 'fishing_mortality', 1, 1, 'per_year'),
    ('1.8', 'z', 'total_mortality', 1, 1, 'per_year'),
    ('1.8', 'u', 'exploitation_rate', 1, 1, 'proportion'),
    ('1.8', 's', 'survival', 1, 1, 'proportion'),
    ('1.8', 'weight_kg', 'weight', 0, 1, 'kg'),
    ('1.8', 'biomass_last_million_kg', 'biomass', 1, 1e6, 'kg'),
    ('1.8', 'biomass_this_million_kg', 'biomass', 0, 1e6, 'kg'),
    ('2.1_parameters', 'selectivity', 'selectivity', 0, 1, 'proportion'),
    ('2.1_parameters', 'catch_weight_kg', 'catch_weight', 0, 1, 'kg'),
    ('2.1_parameters', 'recruits_next', 'forecast_recruitment', -1, 1e6, 'fish'),
    ('2.2.1', 'f', 'target_f', 0, 1, 'per_year'),
    ('2.2.1', 'rah_million_lb', 'rah', 0, 1e6, 'lb'),
    ('2.1', 'log_alpha', 'ricker_log_alpha', null, 1, 'log_scale'),
    ('2.1', 'beta', 'ricker_beta', null, 1, 'per_kg'),
    ('2.1', 'sigma', 'ricker_sigma', null, 1, 'log_scale'),
    ('2.1', 'ssb0_kg', 'unfished_spawning_biomass', null, 1, 'kg'),
    ('2.1', 'sd_log_ssb0', 'unfished_spawning_biomass_log_sd', null, 1, 'log_scale'),
    ('2.1', 'ssb_this_kg', 'spawning_biomass', 0, 1, 'kg'),
    ('2.1', 'ssb_next_kg', 'projected_spawning_biomass', -1, 1, 'kg'),
    ('2.1', 'b_msy_kg', 'b_msy', null, 1, 'kg'),
    ('2.1', 'probability_below_b_msy', 'probability_below_limit', -1, 1, 'proportion'),
    ('2.1', 'f_msy', 'f_msy', null, 1, 'per_year'),
    ('2.1', 'f_target', 'target_f', 0, 1, 'per_year'),
    ('2.1', 'f_actual', 'applied_f', 0, 1, 'per_year'),
    ('2.2', 'n_mean', 'abundance', 0, 1e6, 'fish'),
    ('2.2', 'biomass_million_lb', 'biomass', 0, 1e6, 'lb'),
    ('2.2', 'selectivity', 'selectivity', 0, 1, 'proportion'),
    ('2.2', 'f_at_age', 'projected_fishing_mortality', 0, 1, 'per_year'),
    ('2.2', 'u', 'projected_exploitation_rate', 0, 1, 'proportion'),
    ('2.2', 'catch_mean', 'projected_catch', 0, 1e6, 'fish'),
    ('2.2', 'catch_weight_kg', 'catch_weight', 0, 1, 'kg'),
    ('2.2', 'rah_min', 'rah_min', 0, 1e6, 'lb'),
    ('2.2', 'rah_mean', 'rah', 0, 1e6, 'lb'),
    ('2.2', 'rah_max', 'rah_max', 0, 1e6, 'lb'),
    ('2.3', 'tac_less_20_pct', 'tac_change_min', 0, 1e6, 'lb'),
    ('2.3', 'tac_plus_20_pct', 'tac_change_max', 0, 1e6, 'lb'),
    ('text', 'applied_f', 'applied_f', null, 1, 'per_year'),
    ('text', 'survival_2_plus_pct', 'survival', null, 0.01, 'proportion'),
    ('text', 'survival_3_plus_pct', 'survival_age_3_plus', null, 0.01, 'proportion'),
    ('text', 'exploitation_2_plus_pct', 'exploitation_rate', null, 0.01, 'proportion'),
    ('text', 'exploitation_3_plus_pct', 'exploitation_rate_age_3_plus', null, 0.01, 'proportion')
),

labelled as (
    select
        {{ source_key('cells') }},
        cells.report_year,
        cells.management_unit,
        labels.label || if(cells.age_group = '3+', '_age_3_plus', '') as label,
        coalesce(cells.year, cells.report_year - labels.lag) as year,
        if(labels.label = 'forecast_recruitment', null, cells.age) as age,
        round(cells.value * labels.scale, if(labels.scale > 1, 0, 9)) as estimate,
        errors.sd,
        errors.lower,
        errors.upper,
        labels.estimate_unit,
        replace(cells.source, '_parameters', '.' || cells.unit) || if(
            cells.table_id = '1.7' and cells.year = cells.report_year, ', projection', ''
        ) as source
    from cells
    inner join labels
        on
            cells.table_id = labels.table_id
            and coalesce(cells.yearless_measure = labels.measure, true)
    left join {{ ref('stg_yptg__abundance_errors') }} as errors
        on
            labels.label = 'abundance'
            and cells.report_id = errors.report_id
            and cells.management_unit = errors.management_unit
            and cells.age = errors.age
            and coalesce(cells.year, cells.report_year) = errors.year
    -- Table 1.8 gives the past year's rates with more digits than the prose.
    where not (
        cells.table_id = 'text'
        and cells.year = cells.report_year - 1
        and cells.report_id in (
            select rates.report_id from cells as rates
            where rates.table_id = '1.8'
        )
    )
),

recruits as (
    select
        * exclude (label, age),
        if(year = report_year, 'forecast_recruitment', 'recruitment') as label
    from labelled
    where label = 'abundance' and age = 2
),

f_0_1 as (
    select
        {{ source_key() }},
        management_unit,
        'f_0_1' as label,
        keys['f']::double as estimate,
        'per_year' as estimate_unit,
        source
    from {{ ref('stg_yptg__cells') }}
    where is_yield_table and printed_text = 'f_0_1'
),

estimates as (
    select * from labelled
    union all by name
    select * from recruits
    union all by name
    select * from f_0_1
)

select
    source_report_id as report_id,
    'erie_perch_mu' || management_unit as stock_id,
    label,
    year,
    age,
    estimate,
    sd,
    lower,
    upper,
    estimate_unit as unit,
    source,
    source_report_id,
    source_table_id,
    source_cell
from estimates
