# Columns that both tables have. Below, *name stands for the column marked &name.
anchors:
  - &assessment_id {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"}
  - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
  - &year {name: year, data_type: integer, description: "The year that the advice is for."}
  - &policy_id {name: policy_id, data_type: varchar, description: "The policy in force. Null where there is no RAH."}
  - &is_indicative {name: is_indicative, data_type: boolean, description: "{{ doc('is_indicative') }}"}
  - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

models:
  - name: ensemble_summary
    description: >-
      A fit's abundance and recommended allowable harvest, beside those pooled over its ensemble: the same data fitted
      under other structural choices. One row per assessment and label.
    config:
      meta:
        key: [assessment_id, label]
        topic: Advice
        question: How far does a refit's advice rest on the structure of its model?
        filled_by: the setting ensemble of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id, *year,
       {name: label, data_type: varchar,
        description: "abundance (of the reported ages at the start of the year) or rah."},
       {name: estimate, data_type: double, description: "The single fit's estimate."},
       {name: lower, data_type: double, description: "Lower end of its 95% interval."},
       {name: upper, data_type: double, description: "Upper end of its 95% interval."},
       {name: pooled_estimate, data_type: double,
        description: "The median over the members, weighted equally and each with its own uncertainty."},
       {name: pooled_lower, data_type: double, description: "Lower end of the pool's 95% interval."},
       {name: pooled_upper, data_type: double, description: "Upper end of the pool's 95% interval."},
       {name: unit, data_type: varchar, description: "The unit of these six numbers."},
       *policy_id,
       {name: members, data_type: integer, description: "The members that were tried."},
       {name: failed_members, data_type: integer, description: "Those that did not converge."},
       {name: pooled_members, data_type: integer,
        description: "Those in the pool: they converged and, for rah, gave advice."},
       {name: left_out, data_type: varchar, description: "The names of the others, separated by semicolons."},
       *is_indicative, *is_simulated]

  - name: ensemble_members
    description: Each member of an ensemble, with its abundance and advice or why it has none.
    config:
      meta:
        key: [assessment_id, member]
        topic: Fit diagnostics
        question: Which structural choices move a refit's advice, and which fail?
        filled_by: the setting ensemble of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id, *year,
       {name: member, data_type: varchar, description: "Its option of each choice, as choice=option."},
       {name: converged, data_type: boolean, description: "True if this fit passed every convergence check."},
       {name: abundance, data_type: double, description: "Fish of the reported ages at the start of the year."},
       {name: abundance_sd, data_type: double, description: "Its standard deviation."},
       *policy_id,
       {name: target_f, data_type: double,
        description: "The F of its RAH, per year, for a fish of selectivity 1 in this member."},
       {name: f_rule, data_type: varchar, description: "What set that F, as in rah."},
       {name: rah, data_type: double, description: "Its recommended allowable harvest."},
       {name: rah_sd, data_type: double, description: "The standard deviation of that."},
       {name: unit, data_type: varchar, description: "The unit of rah and rah_sd."},
       {name: note, data_type: varchar, description: "Why it failed, or what to know of its advice."},
       *is_indicative, *is_simulated]
