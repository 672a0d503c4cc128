models:
  - name: strategy_evaluation
    description: >-
      What harvest policies would do to a simulated stock that is assessed afresh each year, and to one that is
      perfectly known. All values are of simulated futures. `percid evaluate` prints the same rows.
    config:
      meta:
        key: [assessment_id, scenario, policy_id, information, measure, fleet]
        topic: Risk
        question: How would each policy do, given the errors of the assessment that it rests on?
        filled_by: the setting evaluation of a catch-at-age assessment
    columns:
      [{name: scenario, data_type: varchar, description: "How the truth differs from what the assessment assumes."},
       {name: information, data_type: varchar,
        description: "assessed (managers refit the assessment each year) or perfect (they know the true stock)."},
       {name: measure, data_type: varchar,
        description: "What is measured, such as mean_harvest, probability_below_limit or failed_fit_share."},
       {name: value, data_type: double, description: "The mean over the runs."},
       {name: se, data_type: double, description: "Its Monte Carlo standard error. Null for a single run."},
       {name: unit, data_type: varchar, description: "The unit of the value, the difference and their errors."},
       {name: policy_id, data_type: varchar,
        description: "The policy. f=0.2 is a constant F; an id that ends in p_star=0.1 is that policy with that P*."},
       {name: fleet, data_type: varchar, description: "The fleet, for the measure fleet_harvest."},
       {name: p_star, data_type: double, description: "The policy's P*, if it has one."},
       {name: difference, data_type: double,
        description: "The value less that of the first policy, in the same scenario and information. Null for the first."},
       {name: difference_se, data_type: double,
        description: "Its Monte Carlo standard error, from runs that met the same random numbers."},
       {name: runs, data_type: integer, description: "The runs in which the measure has a value."},
       {name: years, data_type: integer, description: "The years of each run."},
       {name: seed, data_type: bigint, description: "The seed of the random numbers."},
       {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"},
       {name: year, data_type: integer, description: "The first simulated year."},
       {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"},
       {name: stock_recruit_model, data_type: varchar, description: "The true stock-recruit curve."},
       {name: true_limit_ssb, data_type: double,
        description: "The limit on the true curve and biology, in the unit of mean_spawning_biomass."},
       {name: true_f_msy, data_type: double, description: "Fmsy on the true curve and biology, per year."},
       {name: scenario_settings, data_type: varchar, description: "Every setting of the scenario, as JSON."},
       {name: is_indicative, data_type: boolean, description: "{{ doc('is_indicative') }}"},
       {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"},
       {name: note, data_type: varchar, description: "What to know of how the data were simulated and refitted."}]
