models:
  - name: stock_status
    description: >-
      Each stock's latest status and advice, one row per stock, basis and method. A stock with no
      assessment has one row that says so. rah and msy_advice have the detail.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: stock, description: Its name.}
      - name: basis
        description: published (from a report's printed estimates) or refit (from percid's own fit).
      - {name: method, description: catch_at_age or surplus_production.}
      - name: year
        description: The year that the advice is for or, without advice, of the latest estimate.
      - name: estimated_by
        description: The report_id or assessment_id. Null for surplus production, which has several.
      - name: status
        description: >-
          Spawning biomass 'above limit' or 'at or below limit'; biomass 'at or above Bmsy' or
          'below Bmsy' in every whole-lake fit, or 'fits disagree about Bmsy'; the policy's own
          category; 'no limit to compare with'; or 'not assessed'.
      - {name: abundance, description: Fish of the reported ages at the start of the year.}
      - {name: abundance_unit, description: "fish, unless the fit names another unit, as an imported one does."}
      - {name: spawning_biomass_kg, description: Spawning biomass in that year.}
      - {name: limit_ssb_kg, description: "{{ doc('advice_limit_ssb_kg') }}"}
      - name: spawning_unit
        description: >-
          The unit of spawning_biomass_kg and limit_ssb_kg: kg, unless the fit names another, as an
          imported one does.
      - name: probability_at_policy_f
        description: >-
          Probability that next year's spawning biomass is at or below the limit at the F that
          the policy aims at, before P* lowers it. On the published basis, as printed.
      - {name: target_f, description: The F that the advice is worked out at.}
      - name: advice
        description: >-
          The recommended allowable harvest (RAH), or the most precautionary MSY, computed here.
          A stock below Bmsy cannot yet sustain its MSY.
      - {name: advice_min, description: "{{ doc('advice_rah_min') }}"}
      - {name: advice_max, description: "{{ doc('advice_rah_max') }}"}
      - {name: printed_advice, description: The RAH as the report prints it.}
      - {name: tac_min, description: "{{ doc('advice_tac_min') }}"}
      - {name: tac_max, description: "{{ doc('advice_tac_max') }}"}
      - {name: unit, description: "{{ doc('advice_unit') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
      - name: b_bmsy_min
        description: Lowest B/Bmsy of the whole-lake fits, in the year before the advice.
      - {name: b_bmsy_max, description: Highest B/Bmsy of those fits.}
      - {name: f_fmsy_min, description: Lowest F/Fmsy of those fits.}
      - {name: f_fmsy_max, description: Highest F/Fmsy of those fits.}
