models:
  - name: catch_at_age_convergence
    description: >-
      How each catch-at-age fit ended. One row per assessment.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: converged, description: "True if this fit passed every convergence check."}
      - {name: negative_log_likelihood, description: "The objective, without constants."}
      - name: largest_gradient
        description: >-
          The largest absolute gradient among parameters not on a bound. It must be below 0.0001.
      - name: hessian_is_positive_definite
        description: >-
          True if the data determine every parameter that is neither on a bound nor held.
      - {name: parameters, description: "The number of estimated parameters."}
      - {name: parameters_on_bounds, description: "How many of them ended on a bound."}
      - {name: steps, description: "The steps that the last search took."}
      - {name: problem, description: "Why the fit failed and what to try. Null if it converged."}
  - name: catch_at_age_parameters
    description: >-
      The estimated parameters of each catch-at-age fit, in natural logarithms. One row per
      assessment and parameter. Those of a failed fit show only where it stopped.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - name: parameter
        description: >-
          The parameter's full name, as the setting 'profiles' takes it.
      - name: name
        description: >-
          The kind of parameter, such as catchability or recruitment_deviation. An age at 50% is
          counted from 1 at the model's first age.
      - name: series
        description: >-
          The fleet, survey or recruit index, as the settings name it. Null for the stock itself.
      - name: year
        description: >-
          Its year, or the first year of its block. Null where it has none, and for a first
          selectivity block.
      - {name: age, description: "{{ doc('age') }}"}
      - {name: log_estimate, description: "The logarithm of the estimate."}
      - name: log_sd
        description: >-
          The SD of that logarithm. Null unless the status is estimated and the Hessian is positive
          definite.
      - {name: log_lower_bound, description: "The lowest logarithm allowed."}
      - {name: log_upper_bound, description: "The highest logarithm allowed."}
      - {name: gradient, description: "The slope of the objective in this parameter."}
      - name: status
        description: >-
          estimated; on_bound; held (a selectivity or steepness that the data leave open and the stock does not
          depend on); or suspect (named by a failed check).
  - name: catch_at_age_likelihood
    description: >-
      The parts of each catch-at-age objective, which sum to it. One row per assessment, series and
      component.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - name: series
        description: >-
          The fleet, survey or recruit index, as the settings name it. Null for the stock itself.
      - name: component
        description: >-
          harvest, discards, effort, index, recruit_index, composition (multinomial), at_age
          (lognormal), mean_age, or a penalty such as catchability_step, f_step or recruitment.
      - name: negative_log_likelihood
        description: >-
          This part, times its lambda, without constants.
      - name: sd_constant
        description: >-
          The sum of lambda times ln(SD), which the objective leaves out and ASAP includes.
  - name: catch_at_age_residuals
    description: >-
      Each observation of a catch-at-age fit beside its fitted value, and each yearly deviation. One
      row per assessment, series, component, year and age.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - name: series
        description: >-
          The fleet, survey or recruit index, as the settings name it. Null for the stock itself.
      - name: component
        description: >-
          harvest, discards, effort, index, recruit_index, composition (multinomial), at_age
          (lognormal), mean_age, or a penalty such as catchability_step, f_step or recruitment.
      - name: year
        description: >-
          The year of the observation; for a recruit index, of the survey.
      - {name: age, description: "The age, or the youngest of a plus group. Null for a total."}
      - name: observed
        description: >-
          In the data's own unit; a proportion for a composition. Null for a deviation.
      - {name: fitted, description: "The model's value for the observation."}
      - name: residual
        description: >-
          Pearson's for a composition; otherwise ln(observed / fitted), or the deviation, over
          log_sd.
      - {name: log_sd, description: "The SD assumed, before any lambda. Null for a composition."}
      - name: sample_size
        description: >-
          The multinomial sample size used. Null for other components.
  - name: catch_at_age_weights
    description: >-
      The weight of each source of data in a catch-at-age fit, and what its residuals say of it. One
      row per assessment, series and component.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - name: series
        description: >-
          The fleet, survey or recruit index, as the settings name it. Null for the stock itself.
      - name: component
        description: >-
          harvest, discards, effort, index, recruit_index, composition (multinomial), at_age
          (lognormal), mean_age, or a penalty such as catchability_step, f_step or recruitment.
      - {name: observations, description: "The number of values fitted."}
      - {name: lambda, description: "What this part of the objective was multiplied by."}
      - name: is_iterated
        description: >-
          True if the lambda or the sample sizes come from an iteration, not from the settings.
      - name: residual_rms
        description: >-
          The root mean square of the residuals: near 1 if the SD or sample size is right.
      - name: largest_sample_size
        description: >-
          The largest multinomial sample size used. Null for other components.
      - name: mcallister_ianelli_factor
        description: >-
          What the harmonic mean of effective sample sizes would multiply the sample sizes by.
      - name: francis_factor
        description: >-
          What the residuals of mean age would multiply the sample sizes by. Null with one year.
  - name: catch_at_age_recruit_models
    description: >-
      The model-averaged regression of log recruits on log indices, in an assessment that takes the
      Peterson-Reilly steps. One row per assessment, variant and term.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - name: variant
        description: >-
          all_indices, or youngest_indices for the year class after the projection year's.
      - {name: term, description: "intercept, or a recruit index."}
      - {name: coefficient, description: "Zero if no model within 2 AIC of the best has the term."}
      - {name: models, description: "How many of the averaged models have the term."}
      - {name: years_used, description: "The number of year classes in the regression."}
  - name: catch_at_age_retrospective
    description: >-
      Catch-at-age fits without their last years, beside the full fit. One row per assessment, peel,
      label and year. Mohn's rho is in estimates.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: peel, description: "The number of years removed."}
      - {name: last_year, description: "The last year of harvest that the peel used."}
      - {name: converged, description: "True if this fit passed every convergence check."}
      - name: label
        description: >-
          spawning_biomass, abundance, recruitment or fishing_mortality, as in estimates. Null on
          the one row of a fit that failed.
      - {name: year, description: "{{ doc('year') }}"}
      - {name: estimate, description: "The peel's estimate, in the unit that estimates gives."}
      - {name: full_estimate, description: "The full fit's estimate."}
  - name: catch_at_age_jitter
    description: >-
      Catch-at-age fits from scattered starts, where the setting 'jitters' asks for them. One row
      per assessment and run.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: run, description: "0 is the fit from the ordinary start."}
      - {name: converged, description: "True if this fit passed every convergence check."}
      - {name: negative_log_likelihood, description: "The objective, without constants."}
      - {name: above_best, description: "The objective less that of the fit that is reported."}
      - name: last_spawning_biomass
        description: >-
          Spawning biomass in the last fitted year. Null if the run failed.
  - name: catch_at_age_profiles
    description: >-
      Likelihood profiles of the parameters that the setting 'profiles' names. One row per
      assessment, parameter, value, series and component.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - name: parameter
        description: >-
          The parameter's full name, as the setting 'profiles' takes it.
      - {name: log_value, description: "The logarithm at which the parameter was held."}
      - {name: converged, description: "True if this fit passed every convergence check."}
      - name: series
        description: >-
          The fleet, survey or recruit index, as the settings name it. Null for the stock itself.
      - {name: component, description: "As in catch_at_age_likelihood, or total."}
      - {name: change, description: "This part of the objective less its value at the best fit."}
  - name: catch_at_age_sensitivities
    description: >-
      Catch-at-age fits under the changes that the setting 'sensitivities' lists, beside the
      assessment's own. One row per assessment, sensitivity, label and year.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sensitivity, description: "Its name in the settings."}
      - {name: converged, description: "True if this fit passed every convergence check."}
      - {name: problem, description: "Why the fit failed and what to try. Null if it converged."}
      - name: negative_log_likelihood
        description: >-
          The objective, without constants. It compares with another only under the same data and
          weights.
      - name: label
        description: >-
          spawning_biomass, abundance, recruitment or fishing_mortality, or with peels their Mohn's
          rho. Null on the one row of a fit that failed.
      - {name: year, description: "{{ doc('year') }}"}
      - {name: estimate, description: "The estimate under this sensitivity."}
      - {name: full_estimate, description: "The assessment's own estimate."}
