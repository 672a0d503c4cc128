models:
  - name: rah
    description: >-
      Recommended allowable harvest under each stock's policy in force, one row per stock, year
      and basis. A fit that did not converge gives none.
    config:
      contract: {enforced: true}
    constraints:
      - {type: primary_key, columns: [stock_id, year, basis]}
      - {type: check, expression: "basis in ('published', 'refit')"}
      - {type: check, expression: "0 <= rah_min and rah_min <= rah_mean and rah_mean <= rah_max"}
      - {type: check, expression: "0 <= tac_min and tac_min <= tac_max"}
    columns:
      - {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
      - {name: year, data_type: integer, description: "{{ doc('advice_year') }}"}
      - {name: basis, data_type: varchar, description: "{{ doc('advice_basis') }}"}
      - {name: target_f, data_type: double, constraints: [{type: not_null}], description: "{{ doc('advice_target_f') }}"}
      - {name: rah_min, data_type: double, description: "{{ doc('advice_rah_min') }}"}
      - {name: rah_mean, data_type: double, constraints: [{type: not_null}], description: "{{ doc('advice_rah_mean') }}"}
      - {name: rah_max, data_type: double, description: "{{ doc('advice_rah_max') }}"}
      - {name: tac_min, data_type: double, description: "{{ doc('advice_tac_min') }}"}
      - {name: tac_max, data_type: double, description: "{{ doc('advice_tac_max') }}"}
      - {name: unit, data_type: varchar, constraints: [{type: not_null}], description: "{{ doc('advice_unit') }}"}
      - {name: policy_id, data_type: varchar, description: "{{ doc('advice_policy_id') }}"}
      - {name: f_rule, data_type: varchar, description: "{{ doc('advice_f_rule') }}"}
      - {name: tac_rule, data_type: varchar, description: "{{ doc('advice_tac_rule') }}"}
      - {name: is_indicative, data_type: boolean, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('advice_is_simulated') }}"}
      - {name: report_id, data_type: varchar, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, data_type: varchar, description: "{{ doc('advice_assessment_id') }}"}
      - {name: policy_f, data_type: double, description: "{{ doc('advice_policy_f') }}"}
      - {name: previous_tac, data_type: double, description: "{{ doc('advice_previous_tac') }}"}
      - {name: abundance, data_type: double, description: "{{ doc('advice_abundance') }}"}
      - {name: category, data_type: varchar, description: "{{ doc('advice_category') }}"}
      - {name: f_msy, data_type: double, description: "{{ doc('advice_f_msy') }}"}
      - {name: stock_recruit_model, data_type: varchar, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: limit_ssb_kg, data_type: double, description: "{{ doc('advice_limit_ssb_kg') }}"}
      - {name: next_ssb_kg, data_type: double, description: "{{ doc('advice_next_ssb_kg') }}"}
      - {name: probability_below_limit, data_type: double, description: "{{ doc('advice_probability_below_limit') }}"}
      - {name: probability_at_policy_f, data_type: double, description: "{{ doc('advice_probability_at_policy_f') }}"}
      - {name: note, data_type: varchar, description: "{{ doc('advice_note') }}"}
      - {name: assumptions_used, data_type: varchar, description: "{{ doc('advice_assumptions_used') }}"}
  - name: rah_by_policy
    description: >-
      The advice that every policy of a stock gives, one row per stock, year, report or
      assessment, and policy.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: policy_id, description: "{{ doc('advice_policy_id') }}"}
      - {name: is_in_force, description: "{{ doc('advice_is_in_force') }}"}
      - {name: target_f, description: "{{ doc('advice_target_f') }}"}
      - {name: rah_min, description: "{{ doc('advice_rah_min') }}"}
      - {name: rah_mean, description: "{{ doc('advice_rah_mean') }}"}
      - {name: rah_max, description: "{{ doc('advice_rah_max') }}"}
      - {name: tac_min, description: "{{ doc('advice_tac_min') }}"}
      - {name: tac_max, description: "{{ doc('advice_tac_max') }}"}
      - {name: unit, description: "{{ doc('advice_unit') }}"}
      - {name: f_rule, description: "{{ doc('advice_f_rule') }}"}
      - {name: tac_rule, description: "{{ doc('advice_tac_rule') }}"}
      - {name: policy_f, description: "{{ doc('advice_policy_f') }}"}
      - {name: previous_tac, description: "{{ doc('advice_previous_tac') }}"}
      - {name: abundance, description: "{{ doc('advice_abundance') }}"}
      - {name: category, description: "{{ doc('advice_category') }}"}
      - {name: f_msy, description: "{{ doc('advice_f_msy') }}"}
      - {name: stock_recruit_model, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: limit_ssb_kg, description: "{{ doc('advice_limit_ssb_kg') }}"}
      - {name: next_ssb_kg, description: "{{ doc('advice_next_ssb_kg') }}"}
      - {name: probability_below_limit, description: "{{ doc('advice_probability_below_limit') }}"}
      - {name: probability_at_policy_f, description: "{{ doc('advice_probability_at_policy_f') }}"}
      - {name: note, description: "{{ doc('advice_note') }}"}
      - {name: assumptions_used, description: "{{ doc('advice_assumptions_used') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: rah_by_age
    description: >-
      Each row of rah_by_policy, by age. Filter on is_in_force for the rows behind rah.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: policy_id, description: "{{ doc('advice_policy_id') }}"}
      - {name: is_in_force, description: "{{ doc('advice_is_in_force') }}"}
      - {name: age, description: "{{ doc('age') }}"}
      - {name: is_plus_group, description: "{{ doc('is_plus_group') }}"}
      - {name: abundance, description: "Fish at the start of the year."}
      - {name: selectivity, description: "F at this age as a share of target_f."}
      - {name: fishing_mortality, description: "F at this age, per year."}
      - {name: exploitation_rate, description: "Share of the fish that is caught."}
      - {name: catch_fish, description: "Fish caught."}
      - {name: rah_min, description: "{{ doc('advice_rah_min') }}"}
      - {name: rah_mean, description: "{{ doc('advice_rah_mean') }}"}
      - {name: rah_max, description: "{{ doc('advice_rah_max') }}"}
      - {name: unit, description: "{{ doc('advice_unit') }}"}
      - {name: next_abundance, description: "Fish of this age at the start of next year. Null at the first age if there is no forecast."}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: rah_by_jurisdiction
    description: >-
      Each row of rah_by_policy, shared among the jurisdictions. Filter on is_in_force for the
      rows behind rah.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: policy_id, description: "{{ doc('advice_policy_id') }}"}
      - {name: is_in_force, description: "{{ doc('advice_is_in_force') }}"}
      - {name: agency, description: "{{ doc('agency') }}"}
      - {name: share, description: "Share of the TAC, 0 to 1."}
      - {name: share_year, description: "The year of those shares: the latest in fct_allocation that is not after the advice year."}
      - {name: rah_min, description: "{{ doc('advice_rah_min') }}"}
      - {name: rah_mean, description: "{{ doc('advice_rah_mean') }}"}
      - {name: rah_max, description: "{{ doc('advice_rah_max') }}"}
      - {name: tac_min, description: "{{ doc('advice_tac_min') }}"}
      - {name: tac_max, description: "{{ doc('advice_tac_max') }}"}
      - {name: unit, description: "{{ doc('advice_unit') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
