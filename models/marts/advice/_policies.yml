models:
  - name: harvest_policies
    description: >-
      Harvest policies, one row per policy and stock, with a data folder's rows in place of
      shipped ones of the same key.
    columns:
      - {name: policy_id, description: "Name of the policy."}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: first_year, description: "It is in force from this year until a later policy begins. Null for a what-if."}
      - {name: rule, description: "fixed_f, fraction_of_fmsy or sliding_f."}
      - {name: target_f, description: "For fixed_f: F per year. 0 closes the fishery."}
      - {name: fmsy_fraction, description: "For fraction_of_fmsy: the fraction."}
      - {name: fixed_fmsy, description: "An Fmsy to use in place of the basis's own."}
      - {name: reestimate_fmsy, description: "True if a simulation estimates the reference points afresh each year."}
      - {name: sliding_f, description: "For sliding_f: 'fish: F; fish: F', joined by straight lines and level beyond the ends."}
      - {name: categories, description: "Names for levels of abundance, each from its number of fish up: 'fish: name; fish: name'."}
      - {name: limit_reference, description: "ssb0 or bmsy. Null for no limit reference point."}
      - {name: limit_fraction, description: "The limit as a fraction of that. Null is 1."}
      - {name: p_star, description: "F is lowered until the probability that next year's spawning biomass is at or below the limit is less than this."}
      - {name: max_tac_change, description: "Largest change from last year's TAC, as a fraction. Null for no limit."}
      - {name: p_star_waives_tac_change, description: "Whether that limit falls away when P* lowers F. Null is true."}
      - {name: stock_recruit_model, description: "The curve behind the reference points. Null is ricker_lognormal."}
      - {name: bias_correct_alpha, description: "Whether alpha is bias-corrected for them. Null is false."}
      - {name: rah_unit, description: "fish, lb or kg. Null is the unit of the stock's latest TAC, or else kg."}
      - {name: assessment_id, description: "The fit that refit advice must rest on, if the stock has several."}
      - {name: description, description: "The policy in words."}
      - {name: source, description: "{{ doc('source') }}"}
      - {name: report_id, description: "The report that a shipped policy follows. Null for a user's."}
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
