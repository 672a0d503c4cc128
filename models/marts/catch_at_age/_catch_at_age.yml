# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &assessment_id {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"}
  - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
  - &converged {name: converged, data_type: boolean, description: "True if this fit passed every convergence check."}
  - &negative_log_likelihood {name: negative_log_likelihood, data_type: double,
     description: "The objective, without constants. With random effects, that of the marginal likelihood."}
  - &problem {name: problem, data_type: varchar,
     description: "Why the fit failed and what to try. Null if it converged."}
  - &parameter {name: parameter, data_type: varchar,
     description: "The parameter's full name, as the setting 'profiles' takes it."}
  - &series {name: series, data_type: varchar,
     description: "The fleet, survey or recruit index, as the settings name it. Null for the stock itself."}
  - &component {name: component, data_type: varchar,
     description: "harvest, discards, effort, index, recruit_index, composition (shares), at_age (lognormal),
       mean_age, or a penalty such as catchability_step, f_step or recruitment. random_effects is what integrating the
       deviations out adds. A state-space objective has one part,
       marginal."}
  - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
  - &label {name: label, data_type: varchar,
     description: "spawning_biomass, abundance, recruitment or fishing_mortality, as in estimates. Null on the one row
       of a fit that failed."}

models:
  - name: catch_at_age_convergence
    description: How each catch-at-age fit ended. One row per assessment.
    config:
      meta:
        key: [assessment_id]
        topic: Fit diagnostics
        question: Did a catch-at-age fit converge?
    columns:
      [*assessment_id, *stock_id, *converged, *negative_log_likelihood,
       {name: largest_gradient, data_type: double,
        description: "The largest absolute gradient among parameters not on a bound. It must be below 0.0001."},
       {name: hessian_is_positive_definite, data_type: boolean,
        description: "True if the data determine every parameter that is neither on a bound nor held."},
       {name: parameters, data_type: integer, description: "The number of estimated parameters."},
       {name: parameters_on_bounds, data_type: integer, description: "How many of them ended on a bound."},
       {name: steps, data_type: integer, description: "The steps that the last search took."},
       *problem]

  - name: catch_at_age_parameters
    description: >-
      The estimated parameters of each catch-at-age fit, in natural logarithms. One row per assessment and parameter.
      Those of a failed fit show only where it stopped.
    config:
      meta:
        key: [assessment_id, parameter]
        topic: Fit diagnostics
        question: Which parameters of a catch-at-age fit are poorly known or on a bound?
    columns:
      [*assessment_id, *stock_id, *parameter,
       {name: name, data_type: varchar,
        description: "The kind of parameter, such as catchability or recruitment_deviation. An age at 50% is counted
          from 1 at the model's first age. An f_correlation is held as its atanh, and a free_correlation as it is."},
       *series,
       {name: year, data_type: integer,
        description: "Its year, or the first year of its block. Null where it has none, and for a first selectivity
          block."},
       {name: age, data_type: integer, description: "{{ doc('age') }}"},
       {name: log_estimate, data_type: double, description: "The logarithm of the estimate."},
       {name: log_sd, data_type: double,
        description: "The SD of that logarithm. Null unless the status is estimated or random_effect, and the
          Hessian is positive definite."},
       {name: log_lower_bound, data_type: double, description: "The lowest logarithm allowed."},
       {name: log_upper_bound, data_type: double, description: "The highest logarithm allowed."},
       {name: gradient, data_type: double, description: "The slope of the objective in this parameter."},
       {name: status, data_type: varchar,
        description: "estimated; random_effect; on_bound; held (a selectivity, steepness or correlation that the data
          leave open and the stock does not depend on); or suspect (named by a failed check)."}]

  - name: catch_at_age_likelihood
    description: >-
      The parts of each catch-at-age objective, which sum to it. One row per assessment, series and component.
    config:
      meta:
        key: [assessment_id, series, component]
        topic: Fit diagnostics
        question: How much does each source of data add to a catch-at-age objective?
    columns:
      [*assessment_id, *stock_id, *series, *component,
       {name: negative_log_likelihood, data_type: double,
        description: "This part, times its lambda, without constants."},
       {name: sd_constant, data_type: double,
        description: "The sum of lambda times ln(SD), which the objective leaves out and ASAP includes."}]

  - name: catch_at_age_residuals
    description: >-
      Each observation of a catch-at-age fit beside its fitted value, and each yearly deviation. One row per assessment,
      series, component, year and age.
    config:
      meta:
        key: [assessment_id, series, component, year, age]
        topic: Fit diagnostics
        question: Where does a catch-at-age fit miss its data?
    columns:
      [*assessment_id, *stock_id, *series, *component,
       {name: year, data_type: integer,
        description: "The year of the observation; for a recruit index, of the survey."},
       {name: age, data_type: integer, description: "The age, or the youngest of a plus group. Null for a total."},
       {name: observed, data_type: double,
        description: "In the data's own unit; a proportion for a composition. Null for a deviation."},
       {name: fitted, data_type: double, description: "The model's value for the observation."},
       {name: residual, data_type: double,
        description: "Pearson's for a composition; otherwise ln(observed / fitted), or the deviation, over log_sd."},
       {name: log_sd, data_type: double,
        description: "The SD, given or estimated, before any lambda. Null where there is a sample_size."},
       {name: sample_size, data_type: double,
        description: "The sample size used; of a Dirichlet-multinomial, the effective one. Null for other components."},
       {name: one_step_residual, data_type: double,
        description: "The miss from a prediction by the earlier observations alone, which is standard normal and
          independent of the others if the model is right. Null without the setting review, for effort and deviations,
          for a sample's oldest age, and where the earlier observations predict nothing."}]

  - name: catch_at_age_weights
    description: >-
      The weight of each source of data in a catch-at-age fit, and what its residuals say of it. One row per assessment,
      series and component.
    config:
      meta:
        key: [assessment_id, series, component]
        topic: Fit diagnostics
        question: Does each source of data have the weight that its residuals suggest?
    columns:
      [*assessment_id, *stock_id, *series, *component,
       {name: observations, data_type: integer, description: "The number of values fitted."},
       {name: lambda, data_type: double, description: "What this part of the objective was multiplied by."},
       {name: is_iterated, data_type: boolean,
        description: "True if the lambda or the sample sizes come from an iteration, not from the settings."},
       {name: residual_rms, data_type: double,
        description: "The root mean square of the residuals: near 1 if the SD or sample size is right."},
       {name: largest_sample_size, data_type: double,
        description: "The largest multinomial sample size used. Null for other components."},
       {name: mcallister_ianelli_factor, data_type: double,
        description: "What the harmonic mean of effective sample sizes would multiply the sample sizes by."},
       {name: francis_factor, data_type: double,
        description: "What the residuals of mean age would multiply the sample sizes by. Null with one year."}]

  - name: catch_at_age_recruit_models
    description: >-
      The model-averaged regression of log recruits on log indices, in an assessment that takes the Peterson-Reilly
      steps. One row per assessment, variant and term.
    config:
      meta:
        key: [assessment_id, variant, term]
        topic: Fit diagnostics
        question: Which surveys make up a catch-at-age fit's index of recruits?
        filled_by: the setting peterson_reilly of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id,
       {name: variant, data_type: varchar,
        description: "all_indices, or youngest_indices for the year class after the projection year's."},
       {name: term, data_type: varchar, description: "intercept, or a recruit index."},
       {name: coefficient, data_type: double, description: "Zero if no model within 2 AIC of the best has the term."},
       {name: models, data_type: integer, description: "How many of the averaged models have the term."},
       {name: years_used, data_type: integer, description: "The number of year classes in the regression."}]

  - name: catch_at_age_retrospective
    description: >-
      Catch-at-age fits without their last years, beside the full fit. One row per assessment, peel, label and year.
      Mohn's rho is in estimates.
    config:
      meta:
        key: [assessment_id, peel, label, year]
        topic: Fit diagnostics
        question: Do catch-at-age estimates drift as years are added?
    columns:
      [*assessment_id, *stock_id,
       {name: peel, data_type: integer, description: "The number of years removed."},
       {name: last_year, data_type: integer,
        description: "The last year of harvest that the peel used; for a state-space fit, of any data."},
       *converged,
       *label, *year,
       {name: estimate, data_type: double, description: "The peel's estimate, in the unit that estimates gives."},
       {name: full_estimate, data_type: double, description: "The full fit's estimate."}]

  - name: catch_at_age_jitter
    description: >-
      Catch-at-age fits from scattered starts, where the setting 'jitters' asks for them. One row per assessment and
      run.
    config:
      meta:
        key: [assessment_id, run]
        topic: Fit diagnostics
        question: Do other starting values lead to the same catch-at-age fit?
        filled_by: the setting jitters of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id,
       {name: run, data_type: integer, description: "0 is the fit from the ordinary start."},
       *converged, *negative_log_likelihood,
       {name: above_best, data_type: double, description: "The objective less that of the fit that is reported."},
       {name: last_spawning_biomass, data_type: double,
        description: "Spawning biomass in the last fitted year. Null if the run failed."}]

  - name: catch_at_age_profiles
    description: >-
      Likelihood profiles of the parameters that the setting 'profiles' names. One row per assessment, parameter, value,
      series and component.
    config:
      meta:
        key: [assessment_id, parameter, log_value, series, component]
        topic: Fit diagnostics
        question: Which data pull a parameter which way?
        filled_by: the setting profiles of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id, *parameter,
       {name: log_value, data_type: double, description: "The logarithm at which the parameter was held."},
       *converged, *series,
       {name: component, data_type: varchar, description: "As in catch_at_age_likelihood, or total."},
       {name: change, data_type: double, description: "This part of the objective less its value at the best fit."}]

  - name: catch_at_age_sensitivities
    description: >-
      Catch-at-age fits under the changes that the setting 'sensitivities' lists, beside the assessment's own. One row
      per assessment, sensitivity, label and year.
    config:
      meta:
        key: [assessment_id, sensitivity, label, year]
        topic: Fit diagnostics
        question: How far do catch-at-age estimates move under other settings?
        filled_by: the setting sensitivities of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id,
       {name: sensitivity, data_type: varchar, description: "Its name in the settings."},
       *converged, *problem,
       {name: negative_log_likelihood, data_type: double,
        description: "The objective, without constants. It compares with another only under the same data and
          weights."},
       {name: label, data_type: varchar,
        description: "spawning_biomass, abundance, recruitment or fishing_mortality, or with peels their Mohn's rho.
          Null on the one row of a fit that failed."},
       *year,
       {name: estimate, data_type: double, description: "The estimate under this sensitivity."},
       {name: full_estimate, data_type: double, description: "The assessment's own estimate."}]

  - name: catch_at_age_hindcasts
    description: >-
      Each survey's values beside what a fit that ended a year earlier predicted. One row per assessment, last year,
      series and age. Each survey's MASE is in estimates, as hindcast_mase.
    config:
      meta:
        key: [assessment_id, last_year, series, age]
        topic: Fit diagnostics
        question: Does a catch-at-age fit predict next year's surveys better than no change would?
        filled_by: the setting review of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id,
       {name: last_year, data_type: integer, description: "The last year of any data that the fit was given."},
       *converged, *problem,
       {name: series, data_type: varchar,
        description: "The survey or recruit index. Null on the one row of a fit that failed."},
       {name: year, data_type: integer, description: "The year of the survey, one after last_year."},
       {name: age, data_type: integer, description: "The age, or the youngest of a plus group. Null for a total."},
       {name: log_observed, data_type: double, description: "The logarithm of the survey's value, with any offset."},
       {name: log_predicted, data_type: double, description: "That of the prediction."},
       {name: log_previous, data_type: double, description: "That of the survey's latest earlier value."}]

  - name: catch_at_age_leave_out
    description: >-
      Catch-at-age fits without one survey, beside the full fit. One row per assessment, survey, label and year.
    config:
      meta:
        key: [assessment_id, left_out, label, year]
        topic: Fit diagnostics
        question: Does a catch-at-age fit hang on one survey?
        filled_by: the setting review of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id,
       {name: left_out, data_type: varchar, description: "The survey or recruit index, as the settings name it."},
       *converged, *problem, *label, *year,
       {name: estimate, data_type: double, description: "The estimate without it, in the unit that estimates gives."},
       {name: full_estimate, data_type: double, description: "The full fit's estimate."}]

  - name: catch_at_age_aic
    description: >-
      Akaike's information criterion of a catch-at-age fit and of its sensitivities; the lowest is best. One row per
      assessment and sensitivity. Compare only the rows of one assessment.
    config:
      meta:
        key: [assessment_id, sensitivity]
        topic: Fit diagnostics
        question: Which of a catch-at-age assessment's candidate settings do the data prefer?
        filled_by: the setting review of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id,
       {name: sensitivity, data_type: varchar, description: "Its name in the settings. Null for the assessment's own fit."},
       *converged,
       {name: kind, data_type: varchar,
        description: "marginal, if deviations are integrated out; conditional, if they are penalised."},
       {name: negative_log_likelihood, data_type: double, description: "Of the observations, with the SDs' constants."},
       {name: parameters, data_type: double,
        description: "Their count. A penalised deviation counts in part, and one that is integrated out not at all."},
       {name: aic, data_type: double, description: "Twice the sum of the last two. Null if it cannot be compared."},
       {name: above_best, data_type: double, description: "The AIC less the assessment's lowest."},
       {name: not_comparable_because, data_type: varchar, description: "Why it has no AIC. Null if it has one."}]

  - name: catch_at_age_self_tests
    description: >-
      Catch-at-age fits to simulated data, beside the fit that the data were simulated from. One row per assessment,
      run, label and year. The bias is in estimates, as self_test_bias_ and the label.
    config:
      meta:
        key: [assessment_id, run, label, year]
        topic: Fit diagnostics
        question: Does a catch-at-age model recover a stock that it simulated itself?
        filled_by: the setting review of a catch-at-age assessment
    columns:
      [*assessment_id, *stock_id,
       {name: run, data_type: integer, description: "The number of the simulated set of data, from 1."},
       *converged, *problem, *label, *year,
       {name: estimate, data_type: double, description: "From the simulated data, in the unit that estimates gives."},
       {name: full_estimate, data_type: double, description: "The full fit's estimate, which is the truth here."}]
