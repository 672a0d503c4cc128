models:
  - name: life_history_fits
    description: >-
      Whether each life history analysis of each group of fish gave a number, and if not, why. One
      row per assessment, sex, area and analysis.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - name: analysis
        description: "growth, maturity_at_age, maturity_at_length, natural_mortality or year_class_strength."
      - name: fish
        description: "Fish with the values that the analysis needs. Null where it does not use single fish."
      - {name: is_estimated, description: "True if it gave a number."}
      - name: reason
        description: "Why it gave none, such as too few fish or complete separation."
      - {name: caution, description: "What to know before using its numbers."}
  - name: flagged_fish
    description: >-
      Fish records with an implausible value, one row per assessment, record and flag. The record
      itself stays in fct_fish.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: source, description: "{{ doc('source') }}"}
      - {name: year, description: "Year of capture."}
      - {name: sex, description: "Sex as recorded."}
      - {name: area, description: "Area as recorded."}
      - {name: age, description: "Age as recorded, in years."}
      - {name: length_mm, description: "Length as recorded."}
      - {name: weight_g, description: "Weight as recorded."}
      - {name: flag, description: "The rule that the record breaks, such as weight_for_length."}
      - name: left_out
        description: "The columns whose values the fits did without; the record's other values were used. Null if all were used."
  - name: growth_parameters
    description: >-
      Posterior von Bertalanffy parameters with their priors and convergence, one row per
      assessment, sex, area and parameter.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - name: label
        description: "linf, growth_k, l0, or growth_sigma (the SD of lengths around the curve)."
      - {name: estimate, description: "Posterior mean."}
      - {name: sd, description: "Posterior standard deviation."}
      - {name: lower, description: "2.5% point of the posterior."}
      - {name: upper, description: "97.5% point of the posterior."}
      - {name: unit, description: "mm or per_year."}
      - {name: prior_mean, description: "Mean of a normal prior, before it is cut off at zero."}
      - {name: prior_sd, description: "Standard deviation of that prior."}
      - {name: prior_max, description: "Upper limit of a uniform prior that starts at zero."}
      - name: is_default_prior
        description: "True if the settings gave no prior, so a weak one was used."
      - {name: r_hat, description: "Rank-normalised split R-hat; below 1.01."}
      - {name: effective_draws, description: "Effective number of posterior draws."}
  - name: growth_curves
    description: >-
      Fitted growth curves for plotting, one row per assessment, sex, area and age.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: age, description: "Age in years, from 0 to that of the oldest fish."}
      - {name: length_mm, description: "Posterior mean of the mean length."}
      - name: lower
        description: "Lower 95% limit of the mean length, in mm; single fish vary more."
      - {name: upper, description: "Upper 95% limit of the mean length, in mm."}
  - name: growth_observed
    description: >-
      Observed length at age, to plot with growth_curves. One row per assessment, sex, area and
      whole year of age.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: age, description: "Mean recorded age of these fish, in years."}
      - {name: fish, description: "Number of fish."}
      - {name: length_mm, description: "Their mean length."}
      - {name: sd, description: "Standard deviation of their lengths, in mm. Null for one fish."}
  - name: maturity_curves
    description: >-
      Fitted maturity ogives for plotting, one row per assessment, sex, area, predictor and x.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: predictor, description: "What maturity is related to: age or length."}
      - {name: x, description: "Age in years or length in mm, over the range sampled."}
      - {name: share_mature, description: "Fitted share mature, 0 to 1."}
      - {name: lower, description: "Lower pointwise 95% limit."}
      - {name: upper, description: "Upper pointwise 95% limit."}
  - name: maturity_observed
    description: >-
      Observed shares mature, to plot with maturity_curves. One row per assessment, sex, area,
      predictor and bin.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: predictor, description: "What maturity is related to: age or length."}
      - {name: x, description: "Age in years, or the middle of a length bin in mm."}
      - {name: fish, description: "Number of fish of known maturity."}
      - {name: share_mature, description: "Share of them that are mature, 0 to 1."}
  - name: mortality_estimators
    description: >-
      Natural mortality by each estimator that has its inputs, one row per assessment, sex, area and
      estimator.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: estimator, description: "Name of the estimator."}
      - name: inputs
        description: "The inputs that it was given. Null for an estimate supplied in the settings."
      - name: natural_mortality
        description: "Instantaneous rate per year. Null if the inputs are outside the formula's range."
      - {name: weight, description: "Its weight, from the settings or the default."}
      - name: share_of_weight
        description: "Its share of the composite; a group's shares sum to 1."
  - name: natural_mortality
    description: >-
      The weighted composite of the mortality estimators and the generation time, beside the
      agency's where it prints them. One row per assessment, sex and area.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: natural_mortality, description: "Weighted median of the estimators, per year."}
      - {name: mean, description: "Their weighted mean, per year."}
      - name: lower
        description: "2.5% point of the mixture of estimators; it shows their disagreement."
      - {name: upper, description: "97.5% point of the mixture of estimators."}
      - {name: estimators, description: "Number of estimators with a share of the weight."}
      - {name: cv, description: "Log SD given to each estimator."}
      - {name: max_age, description: "Maximum age used, in years."}
      - {name: linf_mm, description: "Asymptotic length used."}
      - {name: growth_k, description: "Growth coefficient used, per year."}
      - {name: age_50, description: "Age at 50% maturity used, in years."}
      - {name: temperature_c, description: "Mean water temperature used."}
      - {name: generation_time_years, description: "age_50 plus 1 over natural_mortality."}
      - name: published_natural_mortality
        description: "The rate printed in manitoba-2023, per year."
      - {name: published_lower, description: "Its printed lower 95% limit."}
      - {name: published_upper, description: "Its printed upper 95% limit."}
      - name: published_generation_time_years
        description: "The printed generation time, which is the north area's and stands for the lake."
  - name: year_class_strength
    description: >-
      Relative strength of each year class in a survey, one row per assessment, area and year class.
    columns:
      - {name: assessment_id, description: "{{ doc('assessment_id') }}"}
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: area, description: "{{ doc('area') }}"}
      - {name: year_class, description: "Year of hatching."}
      - name: strength
        description: "Mean z-score of its catch over the ages at which it was surveyed."
      - name: trend
        description: "LOESS smooth of strength. Null if there are too few year classes."
      - {name: detrended, description: "strength less trend."}
      - name: ages_seen
        description: "Number of z-scores in the mean; a strength from one or two is tentative."
      - name: basis
        description: "What was standardised: fish, fish_per_set, or the name of a survey_at_age series."
