# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &assessment_id {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"}
  - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
  - &sex {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
  - &area {name: area, data_type: varchar, description: "{{ doc('area') }}"}
  - &predictor {name: predictor, data_type: varchar, description: "What maturity is related to: age or length."}

models:
  - name: life_history_fits
    description: >-
      Whether each life history analysis of each group of fish gave a number, and if not, why. One row per assessment,
      sex, area and analysis.
    config:
      meta:
        key: [assessment_id, sex, area, analysis]
        topic: Fit diagnostics
        question: Which life history analyses gave a number, and why not the others?
    columns:
      [*assessment_id, *stock_id, *sex, *area,
       {name: analysis, data_type: varchar,
        description: "growth, maturity_at_age, maturity_at_length, natural_mortality or year_class_strength."},
       {name: fish, data_type: integer,
        description: "Fish with the values that the analysis needs. Null where it does not use single fish."},
       {name: is_estimated, data_type: boolean, description: "True if it gave a number."},
       {name: reason, data_type: varchar,
        description: "Why it gave none, such as too few fish or complete separation."},
       {name: caution, data_type: varchar, description: "What to know before using its numbers."}]

  - name: flagged_fish
    description: >-
      Fish records with an implausible value, one row per assessment, record and flag. The record itself stays in
      fct_fish.
    config:
      meta:
        key: [assessment_id, source, flag]
        topic: Checks
        question: Which fish records are implausible?
        filled_by: fish in a data folder, if any is implausible
    columns:
      [*assessment_id, *stock_id,
       {name: source, data_type: varchar, description: "{{ doc('source') }}"},
       {name: year, data_type: integer, description: "Year of capture."},
       {name: sex, data_type: varchar, description: "Sex as recorded."},
       {name: area, data_type: varchar, description: "Area as recorded."},
       {name: age, data_type: double, description: "Age as recorded, in years."},
       {name: length_mm, data_type: double, description: "Length as recorded."},
       {name: weight_g, data_type: double, description: "Weight as recorded."},
       {name: flag, data_type: varchar, description: "The rule that the record breaks, such as weight_for_length."},
       {name: left_out, data_type: varchar,
        description: "The columns whose values the fits did without; the record's other values were used. Null if all
          were used."}]

  - name: growth_parameters
    description: >-
      Posterior von Bertalanffy parameters with their priors and convergence, one row per assessment, sex, area and
      parameter.
    config:
      meta:
        key: [assessment_id, sex, area, label]
        topic: Biology
        question: How fast do the fish grow, and how large?
        filled_by: fish in a data folder, with age and length
    columns:
      [*assessment_id, *stock_id, *sex, *area,
       {name: label, data_type: varchar,
        description: "linf, growth_k, l0, or growth_sigma (the SD of lengths around the curve)."},
       {name: estimate, data_type: double, description: "Posterior mean."},
       {name: sd, data_type: double, description: "Posterior standard deviation."},
       {name: lower, data_type: double, description: "2.5% point of the posterior."},
       {name: upper, data_type: double, description: "97.5% point of the posterior."},
       {name: unit, data_type: varchar, description: "mm or per_year."},
       {name: prior_mean, data_type: double, description: "Mean of a normal prior, before it is cut off at zero."},
       {name: prior_sd, data_type: double, description: "Standard deviation of that prior."},
       {name: prior_max, data_type: double, description: "Upper limit of a uniform prior that starts at zero."},
       {name: is_default_prior, data_type: boolean,
        description: "True if the settings gave no prior, so a weak one was used."},
       {name: r_hat, data_type: double, description: "Rank-normalised split R-hat; below 1.01."},
       {name: effective_draws, data_type: double, description: "Effective number of posterior draws."}]

  - name: growth_curves
    description: Fitted growth curves for plotting, one row per assessment, sex, area and age.
    config:
      meta:
        key: [assessment_id, sex, area, age]
        topic: Biology
        question: What length does the growth curve give at each age?
        filled_by: fish in a data folder, with age and length
    columns:
      [*assessment_id, *stock_id, *sex, *area,
       {name: age, data_type: double, description: "Age in years, from 0 to that of the oldest fish."},
       {name: length_mm, data_type: double, description: "Posterior mean of the mean length."},
       {name: lower, data_type: double,
        description: "Lower 95% limit of the mean length, in mm; single fish vary more."},
       {name: upper, data_type: double, description: "Upper 95% limit of the mean length, in mm."}]

  - name: growth_observed
    description: >-
      Observed length at age, to plot with growth_curves. One row per assessment, sex, area and whole year of age.
    config:
      meta:
        key: [assessment_id, sex, area, age]
        topic: Biology
        question: What lengths at age does the growth curve rest on?
        filled_by: fish in a data folder, with age and length
    columns:
      [*assessment_id, *stock_id, *sex, *area,
       {name: age, data_type: double, description: "Mean recorded age of these fish, in years."},
       {name: fish, data_type: integer, description: "Number of fish."},
       {name: length_mm, data_type: double, description: "Their mean length."},
       {name: sd, data_type: double, description: "Standard deviation of their lengths, in mm. Null for one fish."}]

  - name: maturity_curves
    description: Fitted maturity ogives for plotting, one row per assessment, sex, area, predictor and x.
    config:
      meta:
        key: [assessment_id, sex, area, predictor, x]
        topic: Biology
        question: At what age and length do the fish mature?
        filled_by: fish in a data folder, with maturity
    columns:
      [*assessment_id, *stock_id, *sex, *area, *predictor,
       {name: x, data_type: double, description: "Age in years or length in mm, over the range sampled."},
       {name: share_mature, data_type: double, description: "Fitted share mature, 0 to 1."},
       {name: lower, data_type: double, description: "Lower pointwise 95% limit."},
       {name: upper, data_type: double, description: "Upper pointwise 95% limit."}]

  - name: maturity_observed
    description: >-
      Observed shares mature, to plot with maturity_curves. One row per assessment, sex, area, predictor and bin.
    config:
      meta:
        key: [assessment_id, sex, area, predictor, x]
        topic: Biology
        question: What share of the sampled fish was mature?
        filled_by: fish in a data folder, with maturity
    columns:
      [*assessment_id, *stock_id, *sex, *area, *predictor,
       {name: x, data_type: double, description: "Age in years, or the middle of a length bin in mm."},
       {name: fish, data_type: integer, description: "Number of fish of known maturity."},
       {name: share_mature, data_type: double, description: "Share of them that are mature, 0 to 1."}]

  - name: mortality_estimators
    description: >-
      Natural mortality by each estimator that has its inputs, one row per assessment, sex, area and estimator.
    config:
      meta:
        key: [assessment_id, sex, area, estimator]
        topic: Biology
        question: What natural mortality does each estimator give?
    columns:
      [*assessment_id, *stock_id, *sex, *area,
       {name: estimator, data_type: varchar, description: "Name of the estimator."},
       {name: inputs, data_type: varchar,
        description: "The inputs that it was given. Null for an estimate supplied in the settings."},
       {name: natural_mortality, data_type: double,
        description: "Instantaneous rate per year. Null if the inputs are outside the formula's range."},
       {name: weight, data_type: double, description: "Its weight, from the settings or the default."},
       {name: share_of_weight, data_type: double,
        description: "Its share of the composite; a group's shares sum to 1."}]

  - name: natural_mortality
    description: >-
      The weighted composite of the mortality estimators and the generation time, beside the agency's where it prints
      them. One row per assessment, sex and area.
    config:
      meta:
        key: [assessment_id, sex, area]
        topic: Biology
        question: What are natural mortality and generation time?
    columns:
      [*assessment_id, *stock_id, *sex, *area,
       {name: natural_mortality, data_type: double, description: "Weighted median of the estimators, per year."},
       {name: mean, data_type: double, description: "Their weighted mean, per year."},
       {name: lower, data_type: double,
        description: "2.5% point of the mixture of estimators; it shows their disagreement."},
       {name: upper, data_type: double, description: "97.5% point of the mixture of estimators."},
       {name: estimators, data_type: integer, description: "Number of estimators with a share of the weight."},
       {name: cv, data_type: double, description: "Log SD given to each estimator."},
       {name: max_age, data_type: double, description: "Maximum age used, in years."},
       {name: linf_mm, data_type: double, description: "Asymptotic length used."},
       {name: growth_k, data_type: double, description: "Growth coefficient used, per year."},
       {name: age_50, data_type: double, description: "Age at 50% maturity used, in years."},
       {name: temperature_c, data_type: double, description: "Mean water temperature used."},
       {name: generation_time_years, data_type: double, description: "age_50 plus 1 over natural_mortality."},
       {name: published_natural_mortality, data_type: double,
        description: "The rate printed in manitoba-2023, per year."},
       {name: published_lower, data_type: double, description: "Its printed lower 95% limit."},
       {name: published_upper, data_type: double, description: "Its printed upper 95% limit."},
       {name: published_generation_time_years, data_type: double,
        description: "The printed generation time, which is the north area's and stands for the lake."}]

  - name: year_class_strength
    description: Relative strength of each year class in a survey, one row per assessment, area and year class.
    config:
      meta:
        key: [assessment_id, area, year_class]
        topic: Biology
        question: Which year classes were strong?
        filled_by: fish with ages, or survey_at_age, in a data folder
    columns:
      [*assessment_id, *stock_id, *area,
       {name: year_class, data_type: integer, description: "Year of hatching."},
       {name: strength, data_type: double,
        description: "Mean z-score of its catch over the ages at which it was surveyed."},
       {name: trend, data_type: double,
        description: "LOESS smooth of strength. Null if there are too few year classes."},
       {name: detrended, data_type: double, description: "strength less trend."},
       {name: ages_seen, data_type: integer,
        description: "Number of z-scores in the mean; a strength from one or two is tentative."},
       {name: basis, data_type: varchar,
        description: "The measure of catch that was standardised: fish, fish_per_set, or the name of a survey_at_age
          series."}]
