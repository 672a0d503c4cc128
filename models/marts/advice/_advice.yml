# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
  - &year {name: year, data_type: integer, description: "The year that the advice is for."}
  - &basis {name: basis, data_type: varchar, description: "{{ doc('estimates_basis') }}"}
  - &is_indicative {name: is_indicative, data_type: boolean, description: "{{ doc('is_indicative') }}"}
  - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
  - &report_id {name: report_id, data_type: varchar,
     description: "The report whose estimates are used. Null on a refit."}
  - &assessment_id {name: assessment_id, data_type: varchar,
     description: "The fit whose estimates are used. Null unless the basis is refit."}
  - &target_f {name: target_f, data_type: double,
     description: "The F that the RAH is worked out at, per year, for a fish of selectivity 1: policy_f, or less if P*
       binds."}
  - &rah_min {name: rah_min, data_type: double, description: "{{ doc('advice_rah_min') }}"}
  - &rah_mean {name: rah_mean, data_type: double, description: "Recommended allowable harvest."}
  - &rah_max {name: rah_max, data_type: double, description: "{{ doc('advice_rah_max') }}"}
  - &tac_min {name: tac_min, data_type: double, description: "{{ doc('advice_tac_min') }}"}
  - &tac_max {name: tac_max, data_type: double, description: "{{ doc('advice_tac_max') }}"}
  - &unit {name: unit, data_type: varchar, description: "{{ doc('advice_unit') }}"}
  - &policy_id {name: policy_id, data_type: varchar, description: "The harvest policy; see harvest_policies."}
  - &f_rule {name: f_rule, data_type: varchar,
     description: "What set F: target; p_star (lowered to meet the risk); p_star_unmet (even F = 0 does not meet it);
       closed (the target is 0); risk_unknown (P* could not be applied)."}
  - &tac_rule {name: tac_rule, data_type: varchar,
     description: "What set the TAC range: rah_range; change_limit_trims (cuts an end); change_limit_caps or
       change_limit_floors (the RAH range lies wholly above or below the band); change_limit_waived;
       previous_tac_unknown."}
  - &policy_f {name: policy_f, data_type: double,
     description: "The F that the policy aims at before P* is applied, per year."}
  - &held_f {name: held_f, data_type: double,
     description: "The F that the policy holds, on a report's selectivity. policy_f leaves the same spawners per recruit
       on this fit's. Null if no F was carried over."}
  - &held_f_report_id {name: held_f_report_id, data_type: varchar,
     description: "The report on whose selectivity held_f was set."}
  - &held_f_spawning_potential_ratio {name: held_f_spawning_potential_ratio, data_type: double,
     description: "The share of unfished spawning biomass per recruit that held_f leaves, with this fit's biology."}
  - &previous_tac {name: previous_tac, data_type: double,
     description: "Last year's TAC, from fct_allocation. Null if unknown."}
  - &abundance {name: abundance, data_type: double, description: "Fish of the reported ages at the start of the year."}
  - &category {name: category, data_type: varchar,
     description: "The policy's name for this level of abundance. Null if it has none."}
  - &f_msy {name: f_msy, data_type: double,
     description: "The F of maximum sustainable yield in weight, per year. Null if not used, or if yield has no peak
       below F = 5."}
  - &stock_recruit_model {name: stock_recruit_model, data_type: varchar,
     description: "ricker_lognormal, ricker_normal, beverton_holt_lognormal, beverton_holt_normal, gamma, ricker_ar1,
       ricker_hierarchical, ricker_state_space, or ricker_printed for the parameters in a report. Null if no curve is
       used."}
  - &limit_ssb_kg {name: limit_ssb_kg, data_type: double, description: "{{ doc('advice_limit_ssb_kg') }}"}
  - &this_ssb_kg {name: ssb_kg, data_type: double,
     description: "This year's spawning biomass, after any fishing at target_f that comes before spawning."}
  - &next_ssb_kg {name: next_ssb_kg, data_type: double,
     description: "Next year's spawning biomass, after this year's harvest. In rah, null if the policy has no limit."}
  - &probability_below_limit {name: probability_below_limit, data_type: double,
     description: "Our probability that next year's spawning biomass is at or below the limit, after this year's
       harvest."}
  - &probability_at_policy_f {name: probability_at_policy_f, data_type: double,
     description: "The same probability if policy_f were fished."}
  - &note {name: note, data_type: varchar,
     description: "What a reader should know of this row, or why it has no numbers."}
  - &assumptions_used {name: assumptions_used, data_type: varchar,
     description: "JSON list of the rows of assumptions that the numbers rest on."}
  - &is_in_force {name: is_in_force, data_type: boolean,
     description: "True for the one policy and source of estimates that give the row in rah. The others are what-ifs."}
  - &f {name: f, data_type: double, description: "Fishing mortality per year of a fish of selectivity 1."}
  - &ssb_kg {name: ssb_kg, data_type: double, description: "Spawning biomass."}
  - &recruits {name: recruits, data_type: double, description: "Fish of the first reported age."}
  - &method {name: method, data_type: varchar,
     description: "log_log, through_origin, multi_model, multi_model_age_0, or printed_multi_model for a report's own
       coefficients."}
  - &series {name: series, data_type: varchar,
     description: "The survey series; see fct_survey_index. Null where several are combined."}
  - &recruitment_year {name: recruitment_year, data_type: integer,
     description: "The year in which the year class reaches the first reported age."}
  - &analysis_id {name: analysis_id, data_type: varchar,
     description: "wtg_2026 and wtg_2026_lognormal, yptg_2007, or whole_policies (every policy with all its rules, and
       assessment error)."}
  - &simulated_policy_id {name: policy_id, data_type: varchar,
     description: "The policy simulated. Null for a constant F."}
  - &constant_f {name: constant_f, data_type: double,
     description: "The F of a scenario that is a constant F. Null if it is a policy."}

models:
  - name: rah
    description: >-
      Recommended allowable harvest under each stock's policy in force, one row per stock, year and basis. A fit that
      did not converge gives none.
    config:
      contract: {enforced: true}
      meta:
        key: [stock_id, year, basis]
        topic: Advice
        question: What may be caught, under the policy in force?
    constraints:
      - {type: primary_key, columns: [stock_id, year, basis]}
      - {type: check, expression: "basis in ('published', 'update', 'refit')"}
      - {type: check, expression: "0 <= rah_min and rah_min <= rah_mean and rah_mean <= rah_max"}
      - {type: check, expression: "0 <= tac_min and tac_min <= tac_max"}
    columns:
      [*stock_id, *year, *basis, *target_f, *rah_min, *rah_mean, *rah_max, *tac_min, *tac_max, *unit, *policy_id,
       *f_rule, *tac_rule, *is_indicative, *is_simulated, *report_id, *assessment_id, *policy_f, *previous_tac,
       *abundance, *category, *f_msy, *stock_recruit_model, *limit_ssb_kg, *next_ssb_kg, *probability_below_limit,
       *probability_at_policy_f, *note, *assumptions_used, *held_f, *held_f_report_id, *held_f_spawning_potential_ratio,
       *this_ssb_kg,
       {name: is_headline, data_type: boolean,
        description: "True for the stock's row to read first: the newest that is not indicative. In one year, published
          comes before refit, and refit before update."}]

  - name: rah_by_policy
    description: >-
      The advice that every policy of a stock gives, one row per stock, year, report or assessment, and policy.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, policy_id]
        topic: Advice
        question: What would another policy allow?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *policy_id, *is_in_force, *target_f, *rah_min, *rah_mean,
       *rah_max, *tac_min, *tac_max, *unit, *f_rule, *tac_rule, *policy_f, *previous_tac, *abundance, *category, *f_msy,
       *stock_recruit_model, *limit_ssb_kg, *next_ssb_kg, *probability_below_limit, *probability_at_policy_f, *note,
       *assumptions_used, *is_indicative, *is_simulated, *held_f, *held_f_report_id, *held_f_spawning_potential_ratio,
       *this_ssb_kg]

  - name: rah_by_age
    description: Each row of rah_by_policy, by age. Filter on is_in_force for the rows behind rah.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, policy_id, age]
        topic: Advice
        question: Which ages make up the allowable harvest?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *policy_id, *is_in_force,
       {name: age, data_type: integer, description: "{{ doc('age') }}"},
       {name: is_plus_group, data_type: boolean, description: "{{ doc('is_plus_group') }}"},
       {name: abundance, data_type: double, description: "Fish at the start of the year."},
       {name: selectivity, data_type: double, description: "F at this age as a share of target_f."},
       {name: fishing_mortality, data_type: double, description: "F at this age, per year."},
       {name: exploitation_rate, data_type: double, description: "Share of the fish that is caught."},
       {name: catch_fish, data_type: double, description: "Fish caught."},
       *rah_min, *rah_mean, *rah_max, *unit,
       {name: next_abundance, data_type: double,
        description: "Fish of this age at the start of next year. Null at the first age if there is no forecast."},
       *is_indicative, *is_simulated]

  - name: rah_by_jurisdiction
    description: >-
      Each row of rah_by_policy, shared among the jurisdictions. Filter on is_in_force for the rows behind rah.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, policy_id, agency]
        topic: Advice
        question: What is each jurisdiction's share of the allowable harvest?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *policy_id, *is_in_force,
       {name: agency, data_type: varchar, description: "{{ doc('agency') }}"},
       {name: share, data_type: double, description: "Share of the TAC, 0 to 1."},
       {name: share_year, data_type: integer,
        description: "The year of those shares: the latest in fct_allocation that is not after the advice year."},
       *rah_min, *rah_mean, *rah_max, *tac_min, *tac_max, *unit, *is_indicative, *is_simulated]

  - name: yield_table
    description: Harvest and next year's stock for F from 0 to 2, one row per stock, year, report or assessment, and F.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, f]
        topic: Advice
        question: What would be caught, and what left, at each fishing mortality?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *f,
       {name: harvest_min, data_type: double, description: "Harvest less one standard deviation, and not below 0."},
       {name: harvest_mean, data_type: double, description: "Harvest in the advice year."},
       {name: harvest_max, data_type: double, description: "Harvest plus one standard deviation."},
       *unit,
       {name: next_abundance, data_type: double,
        description: "Fish at the start of next year. Null if its recruits have no forecast."},
       {name: next_older_abundance, data_type: double, description: "The same without the first age."},
       *next_ssb_kg, *probability_below_limit, *is_indicative, *is_simulated]

  - name: control_rule_curves
    description: >-
      What each policy would advise with more or fewer fish, of the same ages and relative uncertainty. P* is our own on
      both bases.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, policy_id, abundance]
        topic: Advice
        question: What would a policy allow with more or fewer fish?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *policy_id, *is_in_force, *abundance, *ssb_kg, *category,
       *policy_f, *target_f, *rah_mean, *unit, *is_indicative, *is_simulated]

  - name: stock_recruit_fits
    description: >-
      Each stock-recruit fit with its five checks. Only a fit that passes them all gives parameters or reference points.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, stock_recruit_model]
        topic: Fit diagnostics
        question: Which stock-recruit curves pass their checks?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *stock_recruit_model,
       {name: year_classes, data_type: integer, description: "Pairs of spawning biomass and recruits in the fit."},
       {name: aic, data_type: double,
        description: "AIC, comparable between normal and lognormal errors. Null for ricker_hierarchical, which is of
          several stocks."},
       {name: converged, data_type: boolean, description: "The search ended inside the bounds of every parameter."},
       {name: gradient_ok, data_type: boolean, description: "The largest gradient is below 0.0001."},
       {name: hessian_ok, data_type: boolean, description: "The Hessian is positive definite."},
       {name: profiles_ok, data_type: boolean,
        description: "Every likelihood profile is convex with a clear minimum. Null if an earlier check failed."},
       {name: jitter_ok, data_type: boolean,
        description: "Other starting values give the same estimates. Null if an earlier check failed."},
       {name: passes_checks, data_type: boolean, description: "All five checks pass."},
       {name: largest_gradient, data_type: double,
        description: "Largest absolute gradient of the negative log likelihood."},
       {name: message, data_type: varchar, description: "Why a check failed."},
       *assumptions_used, *is_indicative, *is_simulated]

  - name: stock_recruit_parameters
    description: >-
      Parameters of the stock-recruit fits that pass their checks, for recruits in fish and spawning biomass in kg.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, stock_recruit_model, parameter]
        topic: Estimates
        question: What are the parameters of each stock-recruit curve?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *stock_recruit_model,
       {name: parameter, data_type: varchar,
        description: "log_alpha, beta, shape, sigma, rho, period, mean_log_alpha or tau."},
       {name: estimate, data_type: double, description: "Maximum-likelihood estimate."},
       {name: sd, data_type: double, description: "Its delta-method standard deviation."},
       *is_indicative, *is_simulated]

  - name: stock_recruit_points
    description: The data of each stock-recruit fit.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, stock_recruit_model, year_class]
        topic: Estimates
        question: How many recruits came from each year's spawners?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *stock_recruit_model,
       {name: year_class, data_type: integer, description: "The year of spawning."},
       *ssb_kg, *recruits,
       {name: fitted, data_type: double,
        description: "Recruits by the fit, with any period term. Null if the fit fails a check."},
       *is_indicative, *is_simulated]

  - name: stock_recruit_curves
    description: >-
      The fitted curves that pass their checks, on a grid for drawing, without bias correction or period term.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, stock_recruit_model, ssb_kg]
        topic: Estimates
        question: How many recruits does each curve expect from a spawning biomass?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *stock_recruit_model, *ssb_kg, *recruits, *is_indicative,
       *is_simulated]

  - name: per_recruit_curves
    description: Per-recruit and equilibrium quantities for F from 0 to 3.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, f]
        topic: Advice
        question: How do yield and spawning biomass per recruit change with fishing?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *f,
       {name: yield_per_recruit_kg, data_type: double, description: "Lifetime yield of one recruit."},
       {name: ssb_per_recruit_kg, data_type: double, description: "Lifetime spawning biomass of one recruit."},
       {name: spawning_potential_ratio, data_type: double,
        description: "That as a share of its value with no fishing."},
       {name: equilibrium_yield_kg, data_type: double,
        description: "Yearly yield on the default curve of reference_points. Null if there is none."},
       {name: equilibrium_ssb_kg, data_type: double, description: "Spawning biomass on the same curve."},
       *is_indicative, *is_simulated]

  - name: reference_points
    description: >-
      Our reference points, one row per usable stock-recruit curve, with and without bias correction. The reports' own
      are in published_estimates.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, stock_recruit_model, bias_correct_alpha]
        topic: Advice
        question: What are Fmsy, MSY and unfished spawning biomass?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *stock_recruit_model,
       {name: bias_correct_alpha, data_type: boolean, description: "True if alpha is multiplied by exp(sigma^2 / 2)."},
       {name: is_default, data_type: boolean,
        description: "True for the curve and correction that the policy in force asks for, or that stand in for them."},
       *f_msy,
       {name: ssb0_kg, data_type: double, description: "Equilibrium spawning biomass with no fishing."},
       {name: b_msy_kg, data_type: double, description: "Equilibrium spawning biomass at f_msy."},
       {name: msy_kg, data_type: double, description: "Equilibrium yield at f_msy."},
       {name: f_0_1, data_type: double,
        description: "The F at which yield per recruit rises a tenth as fast as at F = 0."},
       {name: spawning_scale, data_type: double,
        description: "The factor that takes our spawning biomass in the advice year to the report's. If it prints
          none, one taken from an earlier report, or else 1. 1 on a refit."},
       *assumptions_used, *is_indicative, *is_simulated,
       {name: f_msy_lower, data_type: double,
        description: "Lower end of a 95% interval for f_msy, from the uncertainty of the curve's parameters alone. Only
          the default row of a curve fitted here has intervals."},
       {name: f_msy_upper, data_type: double, description: "Its upper end. Null if it is beyond F = 5."},
       {name: ssb0_lower_kg, data_type: double, description: "Lower end of the same interval for ssb0_kg."},
       {name: ssb0_upper_kg, data_type: double, description: "Its upper end. Null if the data set none."},
       {name: b_msy_lower_kg, data_type: double, description: "Lower end of the same interval for b_msy_kg."},
       {name: b_msy_upper_kg, data_type: double, description: "Its upper end. Null if the data set none."}]

  - name: recruitment_regressions
    description: Regressions of recruits, in fish, on surveys of young fish, one row per method and series.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, method, series]
        topic: Fit diagnostics
        question: How well does each survey of young fish predict recruits?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *method, *series,
       {name: index_age, data_type: integer, description: "Age of the fish that the survey counts."},
       {name: slope, data_type: double,
        description: "Fish per unit of index for through_origin; otherwise ln fish per ln index."},
       {name: slope_se, data_type: double, description: "Standard error of the slope."},
       {name: intercept, data_type: double, description: "In ln fish. Null for through_origin."},
       {name: intercept_se, data_type: double, description: "Standard error of the intercept."},
       {name: years_used, data_type: integer, description: "Year classes in the fit."},
       {name: r_squared, data_type: double, description: "R squared; uncentred for through_origin."},
       {name: p_value, data_type: double, description: "Of the F test of the slope."},
       {name: models, data_type: integer, description: "How many of the averaged models hold this series."},
       {name: passes_screen, data_type: boolean,
        description: "For through_origin: p below 0.01 and R squared above 0.5."},
       {name: is_used, data_type: boolean, description: "True if the series is in the method's forecast."},
       *is_indicative, *is_simulated]

  - name: recruitment_points
    description: The points of each recruitment regression in use, with its fitted values.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, method, series, recruitment_year]
        topic: Fit diagnostics
        question: Which year classes does a recruitment regression rest on?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *method, *series, *recruitment_year,
       {name: index_value, data_type: double,
        description: "The survey index of this year class. Null where several are combined."},
       {name: recruits, data_type: double, description: "Estimated recruits. Null for a year that is only forecast."},
       {name: fitted, data_type: double, description: "Recruits by the regression."},
       {name: is_used, data_type: boolean, description: "True if the year is in the fit."},
       *is_indicative, *is_simulated]

  - name: recruitment_forecasts
    description: Recruits forecast from surveys for the advice year and the next, one row per method, series and year.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, method, series, recruitment_year]
        topic: Estimates
        question: How many recruits are coming?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *method, *series, *recruitment_year,
       {name: recruits, data_type: double,
        description: "Forecast fish of the first reported age; the median for methods on logs."},
       {name: lower, data_type: double,
        description: "Lower end of a 95% prediction interval; for through_origin, of the slope less 2 standard
          errors."},
       {name: upper, data_type: double, description: "Upper end of the same."},
       *note, *is_indicative, *is_simulated]

  - name: risk_summary
    description: Simulated outcomes over all years and runs, one row per analysis and scenario.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, analysis_id, policy_id, constant_f]
        topic: Risk
        question: What harvest and risk does a policy or a constant F bring over the years?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *analysis_id, *simulated_policy_id, *constant_f,
       *stock_recruit_model,
       {name: recruitment_noise, data_type: varchar, description: "normal, lognormal or resampled."},
       {name: assessment_cv, data_type: double, description: "CV of the error in the abundance that managers see."},
       {name: years, data_type: integer, description: "Years simulated."},
       {name: runs, data_type: integer, description: "Runs simulated."},
       {name: mean_f, data_type: double, description: "Mean F really fished."},
       {name: mean_harvest, data_type: double, description: "Mean yearly harvest."},
       *unit,
       {name: harvest_variation, data_type: double,
        description: "Mean change in harvest from year to year, as a share of mean harvest."},
       {name: ssb_share_of_unfished, data_type: double,
        description: "Mean spawning biomass as a share of that in the same runs with no fishing."},
       {name: survival, data_type: double, description: "Mean yearly survival of the reported ages."},
       {name: older_survival, data_type: double, description: "The same without the first age."},
       {name: limit_ssb_kg, data_type: double,
        description: "The policy's limit at the start, or else that of the policy in force. Null if neither has one."},
       {name: probability_below_limit, data_type: double,
        description: "Share of runs in which spawning biomass is ever at or below the limit."},
       {name: probability_low_abundance, data_type: double,
        description: "Share of runs in which abundance is ever as low as in a benchmark year (1993 for yptg_2007)."},
       {name: probability_low_older_abundance, data_type: double,
        description: "The same without the first age (1994 for yptg_2007)."},
       {name: share_of_years_f_lowered, data_type: double, description: "Share of years in which P* lowered F."},
       {name: f_0_1, data_type: double,
        description: "For a sweep over F: where mean harvest rises a tenth as fast as at F = 0. It follows the dome of
          the stock-recruit curve, so take F0.1 from reference_points."},
       *note, *assumptions_used, *is_indicative, *is_simulated]

  - name: risk_by_year
    description: >-
      The spread over runs of each simulated measure by year, ready for box plots. Sweeps over F are in risk_summary
      only.
    config:
      meta:
        key: [stock_id, year, basis, report_id, assessment_id, analysis_id, policy_id, constant_f, measure, projection_year]
        topic: Risk
        question: How widely might the stock and its harvest range in each coming year?
    columns:
      [*stock_id, *year, *basis, *report_id, *assessment_id, *analysis_id, *simulated_policy_id, *constant_f,
       {name: measure, data_type: varchar,
        description: "abundance, spawning_biomass, target_f (before P*), fishing_mortality (really fished) or
          harvest."},
       {name: projection_year, data_type: integer, description: "The simulated year."},
       {name: mean, data_type: double, description: "Mean."},
       {name: minimum, data_type: double, description: "Lowest run."},
       {name: whisker_low, data_type: double, description: "Lowest run within 1.5 interquartile ranges of the box."},
       {name: q05, data_type: double, description: "5th percentile."},
       {name: q25, data_type: double, description: "Lower quartile."},
       {name: median, data_type: double, description: "Median."},
       {name: q75, data_type: double, description: "Upper quartile."},
       {name: q95, data_type: double, description: "95th percentile."},
       {name: whisker_high, data_type: double, description: "Highest run within 1.5 interquartile ranges of the box."},
       {name: maximum, data_type: double, description: "Highest run."},
       {name: unit, data_type: varchar, description: "Unit of the measure."},
       {name: probability_below_limit, data_type: double,
        description: "For spawning_biomass: share of runs at or below the limit of risk_summary in this year."},
       *is_indicative, *is_simulated]
