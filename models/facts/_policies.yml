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
