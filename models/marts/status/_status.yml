models:
  - name: stock_status
    description: >-
      Each stock's latest status and advice, one row per stock, basis and method. A stock with no assessment has one row
      that says so. rah and msy_advice have the detail.
    config:
      meta:
        key: [stock_id, basis, method]
        topic: Status
        question: How does each stock stand, and what is its latest advice?
    columns:
      - {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
      - {name: stock, data_type: varchar, description: "Its name."}
      - {name: basis, data_type: varchar, description: "{{ doc('estimates_basis') }}"}
      - {name: method, data_type: varchar, description: "catch_at_age or surplus_production."}
      - {name: year, data_type: integer,
         description: "The year that the advice is for or, without advice, of the latest estimate."}
      - {name: estimated_by, data_type: varchar,
         description: "The report_id or assessment_id. Null for surplus production, which has several."}
      - {name: status, data_type: varchar,
         description: "Spawning biomass 'above limit' or 'at or below limit'; biomass 'at or above Bmsy' or 'below Bmsy'
           in every whole-lake fit, or 'fits disagree about Bmsy'; the policy's own category; 'no limit to compare
           with'; 'not updated', with the reason in note; or 'not assessed'."}
      - {name: abundance, data_type: double, description: "Fish of the reported ages at the start of the year."}
      - {name: abundance_unit, data_type: varchar,
         description: "fish, unless the fit names another unit, as an imported one does."}
      - {name: spawning_biomass_kg, data_type: double, description: "Spawning biomass in that year."}
      - {name: limit_ssb_kg, data_type: double, description: "{{ doc('advice_limit_ssb_kg') }}"}
      - {name: spawning_unit, data_type: varchar,
         description: "The unit of spawning_biomass_kg and limit_ssb_kg: kg, unless the fit names another, as an
           imported one does."}
      - {name: probability_at_policy_f, data_type: double,
         description: "Probability that next year's spawning biomass is at or below the limit at the F that the policy
           aims at, before P* lowers it. On the published basis, as printed where it is."}
      - {name: target_f, data_type: double, description: "The F that the advice is worked out at."}
      - {name: advice, data_type: double,
         description: "The recommended allowable harvest (RAH), or the most precautionary MSY, computed here. A stock
           below Bmsy cannot yet sustain its MSY."}
      - {name: advice_min, data_type: double, description: "{{ doc('advice_rah_min') }}"}
      - {name: advice_max, data_type: double, description: "{{ doc('advice_rah_max') }}"}
      - {name: printed_advice, data_type: double, description: "The RAH as the report prints it."}
      - {name: tac_min, data_type: double, description: "{{ doc('advice_tac_min') }}"}
      - {name: tac_max, data_type: double, description: "{{ doc('advice_tac_max') }}"}
      - {name: unit, data_type: varchar, description: "{{ doc('advice_unit') }}"}
      - {name: is_indicative, data_type: boolean, description: "{{ doc('is_indicative') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: b_bmsy_min, data_type: double,
         description: "Lowest B/Bmsy of the whole-lake fits, in the year before the advice."}
      - {name: b_bmsy_max, data_type: double, description: "Highest B/Bmsy of those fits."}
      - {name: f_fmsy_min, data_type: double, description: "Lowest F/Fmsy of those fits."}
      - {name: f_fmsy_max, data_type: double, description: "Highest F/Fmsy of those fits."}
      - {name: is_headline, data_type: boolean,
         description: "True for the stock's row to read first: that of rah.is_headline, or else its newest advice that
           is not indicative."}
      - {name: note, data_type: varchar, description: "The note of rah, or why an update gives no advice."}
