with sizes as (
    select
        stock_id,
        basis,
        estimated_by,
        year,
        is_indicative,
        is_simulated,
        coalesce(
            max(estimate) filter (where label = 'abundance' and age is null),
            fsum(estimate order by age) filter (where label = 'abundance')
        ) as abundance,
        max(estimate) filter (where label = 'spawning_biomass' and age is null)
            as spawning_biomass_kg,
        max(estimate) filter (where label = 'rah' and age is null) as printed_advice
    from {{ ref('estimates_by_basis') }}
    group by all
    having count(*) filter (where label = 'abundance') > 0
),

units as (
    select
        stock_id,
        estimated_by,
        max(unit) filter (where label = 'abundance') as abundance_unit,
        max(unit) filter (where label = 'spawning_biomass') as spawning_unit
    from {{ ref('estimates_by_basis') }}
    group by all
),

advice as (
    select
        -- A fit estimates its own spawning biomass, or leaves it open if fishing comes first.
        * replace (if(basis = 'refit', null, ssb_kg) as ssb_kg),
        coalesce(report_id, assessment_id) as estimated_by
    from {{ ref('rah') }}
),

-- Also of a policy that could give no advice.
notes as (
    select
        stock_id,
        basis,
        year,
        note,
        coalesce(report_id, assessment_id) as estimated_by
    from {{ ref('rah_by_policy') }}
    where is_in_force
),

-- An update that gives no advice stands here for its reason.
estimated as (
    select * from sizes
    union all by name
    select
        stock_id,
        'update' as basis,
        report_id as estimated_by,
        year,
        false as is_indicative,
        is_simulated,
        abundance,
        warning
    from {{ ref('updates') }}
),

-- The reports do not print what the probability needs, so theirs is shown, not our approximation.
printed_risk as (
    select
        stock_id,
        estimated_by,
        basis,
        year - 1 as year,
        estimate as probability
    from {{ ref('estimates_by_basis') }}
    where basis = 'published' and label = 'probability_below_limit'
),

rah_status as (
    select
        stock_id,
        basis,
        'catch_at_age' as method,
        year,
        estimated_by,
        case
            when basis = 'update' and coalesce(advice.abundance, sizes.abundance) is null
                then 'not updated'
            when coalesce(sizes.spawning_biomass_kg, advice.ssb_kg) > advice.limit_ssb_kg
                then 'above limit'
            when coalesce(sizes.spawning_biomass_kg, advice.ssb_kg) <= advice.limit_ssb_kg
                then 'at or below limit'
            else coalesce(advice.category, 'no limit to compare with')
        end as status,
        coalesce(advice.abundance, sizes.abundance) as abundance,
        units.abundance_unit,
        coalesce(sizes.spawning_biomass_kg, advice.ssb_kg) as spawning_biomass_kg,
        advice.limit_ssb_kg,
        coalesce(units.spawning_unit, 'kg') as spawning_unit,
        coalesce(printed_risk.probability, advice.probability_at_policy_f)
            as probability_at_policy_f,
        advice.target_f,
        advice.rah_mean as advice,
        advice.rah_min as advice_min,
        advice.rah_max as advice_max,
        sizes.printed_advice,
        advice.tac_min,
        advice.tac_max,
        advice.unit,
        coalesce(advice.is_indicative, sizes.is_indicative) as is_indicative,
        coalesce(advice.is_simulated, sizes.is_simulated) as is_simulated,
        advice.is_headline,
        coalesce(notes.note, sizes.warning) as note
    from estimated as sizes
    full join advice using (stock_id, basis, estimated_by, year)
    left join notes using (stock_id, basis, estimated_by, year)
    left join units using (stock_id, estimated_by)
    left join printed_risk using (stock_id, basis, estimated_by, year)
    qualify row_number() over (
        partition by stock_id, basis
        order by advice.policy_id is null asc, year desc, sizes.is_indicative asc, estimated_by desc
    ) = 1
),

whole_lake_fits as (
    select
        stock_id,
        'published' as basis,
        year,
        label,
        estimate
    from {{ ref('published_estimates') }}
    where area is null
    union all
    select
        estimates.stock_id,
        'refit' as basis,
        year,
        label,
        estimate
    from {{ ref('estimates') }} as estimates
    inner join {{ ref('assessments') }} using (assessment_id)
    where area is null and {{ offers('msy') }} and not is_indicative
),

ratios as (
    select
        stock_id,
        basis,
        year,
        min(estimate) filter (where label = 'b_bmsy') as b_bmsy_min,
        max(estimate) filter (where label = 'b_bmsy') as b_bmsy_max,
        min(estimate) filter (where label = 'f_fmsy') as f_fmsy_min,
        max(estimate) filter (where label = 'f_fmsy') as f_fmsy_max
    from whole_lake_fits
    group by all
),

msy_status as (
    select
        ratios.* exclude (stock_id, basis, year),
        stock_id,
        basis,
        'surplus_production' as method,
        year + 1 as year,
        case
            when b_bmsy_max < 1 then 'below Bmsy'
            when b_bmsy_min >= 1 then 'at or above Bmsy'
            when b_bmsy_min < 1 then 'fits disagree about Bmsy'
            else 'no limit to compare with'
        end as status,
        msy as advice,
        unit,
        false as is_indicative,
        is_simulated
    from {{ ref('msy_advice') }}
    left join ratios using (stock_id, basis, year)
    where is_most_precautionary
),

assessed as (
    select * from rah_status
    union all by name
    select * from msy_status
)

select
    stock_id,
    stocks.name as stock,
    assessed.* exclude (stock_id, is_headline, note) replace (
        coalesce(status, 'not assessed') as status
    ),
    row_number() over (
        partition by stock_id
        order by
            advice is null asc, is_indicative asc, assessed.is_headline desc,
            status = 'not updated' asc, year desc, basis asc, method asc
    ) = 1 as is_headline,
    note
from {{ ref('dim_stock') }} as stocks
left join assessed using (stock_id)
order by stock_id asc, is_headline desc, basis asc, method asc
