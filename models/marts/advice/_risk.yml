models:
  - name: risk_summary
    description: >-
      Simulated outcomes over all years and runs, one row per analysis and scenario.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: analysis_id, description: "{{ doc('advice_analysis_id') }}"}
      - {name: policy_id, description: "The policy simulated. Null for a constant F."}
      - {name: constant_f, description: "{{ doc('advice_constant_f') }}"}
      - {name: stock_recruit_model, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: recruitment_noise, description: "normal, lognormal or resampled."}
      - {name: assessment_cv, description: "CV of the error in the abundance that managers see."}
      - {name: years, description: "Years simulated."}
      - {name: runs, description: "Runs simulated."}
      - {name: mean_f, description: "Mean F really fished."}
      - {name: mean_harvest, description: "Mean yearly harvest."}
      - {name: unit, description: "{{ doc('advice_unit') }}"}
      - {name: harvest_variation, description: "Mean change in harvest from year to year, as a share of mean harvest."}
      - {name: ssb_share_of_unfished, description: "Mean spawning biomass as a share of that in the same runs with no fishing."}
      - {name: survival, description: "Mean yearly survival of the reported ages."}
      - {name: older_survival, description: "The same without the first age."}
      - {name: limit_ssb_kg, description: "The policy's limit at the start, or else that of the policy in force. Null if neither has one."}
      - {name: probability_below_limit, description: "Share of runs in which spawning biomass is ever at or below the limit."}
      - {name: probability_low_abundance, description: "Share of runs in which abundance is ever as low as in a benchmark year (1993 for yptg_2007)."}
      - {name: probability_low_older_abundance, description: "The same without the first age (1994 for yptg_2007)."}
      - {name: share_of_years_f_lowered, description: "Share of years in which P* lowered F."}
      - {name: f_0_1, description: "For a sweep over F: where mean harvest rises a tenth as fast as at F = 0."}
      - {name: note, description: "{{ doc('advice_note') }}"}
      - {name: assumptions_used, description: "{{ doc('advice_assumptions_used') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: risk_by_year
    description: >-
      The spread over runs of each simulated measure by year, ready for box plots. Sweeps over F
      are in risk_summary only.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: analysis_id, description: "{{ doc('advice_analysis_id') }}"}
      - {name: policy_id, description: "The policy simulated. Null for a constant F."}
      - {name: constant_f, description: "{{ doc('advice_constant_f') }}"}
      - {name: measure, description: "abundance, spawning_biomass, target_f (before P*), fishing_mortality (really fished) or harvest."}
      - {name: projection_year, description: "The simulated year."}
      - {name: mean, description: "Mean."}
      - {name: minimum, description: "Lowest run."}
      - {name: whisker_low, description: "Lowest run within 1.5 interquartile ranges of the box."}
      - {name: q05, description: "5th percentile."}
      - {name: q25, description: "Lower quartile."}
      - {name: median, description: "Median."}
      - {name: q75, description: "Upper quartile."}
      - {name: q95, description: "95th percentile."}
      - {name: whisker_high, description: "Highest run within 1.5 interquartile ranges of the box."}
      - {name: maximum, description: "Highest run."}
      - {name: unit, description: "Unit of the measure."}
      - {name: probability_below_limit, description: "For spawning_biomass: share of runs at or below the limit of risk_summary in this year."}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
