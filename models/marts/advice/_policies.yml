models:
  - name: yield_table
    description: >-
      Harvest and next year's stock for F from 0 to 2, one row per stock, year, report or
      assessment, and F.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: f, description: "{{ doc('advice_f') }}"}
      - {name: harvest_min, description: "Harvest less one standard deviation, and not below 0."}
      - {name: harvest_mean, description: "Harvest in the advice year."}
      - {name: harvest_max, description: "Harvest plus one standard deviation."}
      - {name: unit, description: "{{ doc('advice_unit') }}"}
      - {name: next_abundance, description: "Fish at the start of next year. Null if its recruits have no forecast."}
      - {name: next_older_abundance, description: "The same without the first age."}
      - {name: next_ssb_kg, description: "{{ doc('advice_next_ssb_kg') }}"}
      - {name: probability_below_limit, description: "{{ doc('advice_probability_below_limit') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}

  - name: control_rule_curves
    description: >-
      What each policy would advise with more or fewer fish, of the same ages and relative
      uncertainty. P* is our own on both bases.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: policy_id, description: "{{ doc('advice_policy_id') }}"}
      - {name: is_in_force, description: "{{ doc('advice_is_in_force') }}"}
      - {name: abundance, description: "{{ doc('advice_abundance') }}"}
      - {name: ssb_kg, description: "{{ doc('advice_ssb_kg') }}"}
      - {name: category, description: "{{ doc('advice_category') }}"}
      - {name: policy_f, description: "{{ doc('advice_policy_f') }}"}
      - {name: target_f, description: "{{ doc('advice_target_f') }}"}
      - {name: rah_mean, description: "{{ doc('advice_rah_mean') }}"}
      - {name: unit, description: "{{ doc('advice_unit') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
