select
    stock_id,
    year,
    basis,
    target_f,
    rah_min,
    rah_mean,
    rah_max,
    tac_min,
    tac_max,
    unit,
    policy_id,
    f_rule,
    tac_rule,
    is_indicative,
    is_simulated,
    report_id,
    assessment_id,
    policy_f,
    previous_tac,
    abundance,
    category,
    f_msy,
    stock_recruit_model,
    limit_ssb_kg,
    next_ssb_kg,
    probability_below_limit,
    probability_at_policy_f,
    note,
    assumptions_used,
    held_f,
    held_f_report_id,
    held_f_spawning_potential_ratio,
    ssb_kg,
    row_number() over (
        partition by stock_id
        order by
            is_indicative asc, year desc, list_position(['published', 'refit', 'update'], basis) asc
    ) = 1 as is_headline
from {{ ref('rah_by_policy') }}
where is_in_force and rah_mean is not null
order by stock_id, year, basis
