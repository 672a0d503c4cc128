# Columns that several of these tables have. Below, *name stands for the column marked &name.
anchors:
  - &assessment_id {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"}
  - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
  - &area {name: area, data_type: varchar, description: "{{ doc('area') }}"}
  - &year {name: year, data_type: integer, description: "{{ doc('year') }}"}
  - &b_bmsy {name: b_bmsy, data_type: double, description: "Median of biomass over Bmsy."}
  - &last_data_year {name: year, data_type: integer,
     description: "The models' last year of data. The advice is for the year after."}
  - &basis {name: basis, data_type: varchar, description: "{{ doc('estimates_basis') }}"}
  - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

models:
  - name: production_priors
    description: >-
      The priors that each surplus production fit used, each beside its posterior. One row per assessment and quantity.
      The posterior is null if the fit did not converge.
    config:
      meta:
        key: [assessment_id, label, year]
        topic: Fit diagnostics
        question: How far did the data move a surplus production fit from its priors?
    columns:
      [*assessment_id, *stock_id, *area,
       {name: label, data_type: varchar,
        description: "r, carrying_capacity, catchability, msy, process_sd, index_sd, or depletion (biomass over
          carrying capacity)."},
       {name: year, data_type: integer, description: "The year of a depletion prior; otherwise null."},
       {name: distribution, data_type: varchar,
        description: "lognormal, beta, or gamma_precision (a gamma prior on the inverse of a variance)."},
       {name: origin, data_type: varchar,
        description: "settings, resilience (the range of that class), derived (from catch, index and other priors),
          default (wide, as none was given) or fixed (part of the model)."},
       {name: range_low, data_type: double,
        description: "Low end of the range that defines the prior. Null for a fixed prior."},
       {name: range_high, data_type: double, description: "High end of that range."},
       {name: prior_median, data_type: double, description: "Median of the prior."},
       {name: prior_lower, data_type: double, description: "2.5% quantile of the prior."},
       {name: prior_upper, data_type: double, description: "97.5% quantile of the prior."},
       {name: posterior_median, data_type: double, description: "Median of the posterior."},
       {name: posterior_lower, data_type: double, description: "2.5% quantile of the posterior."},
       {name: posterior_upper, data_type: double, description: "97.5% quantile of the posterior."},
       {name: variance_ratio, data_type: double,
        description: "Squared CV of the posterior over that of the prior. Near 1, the data added little."},
       {name: overlap, data_type: double, description: "Area that the prior and posterior densities share, 0 to 1."},
       {name: unit, data_type: varchar, description: "Unit of the range and the quantiles."}]

  - name: production_convergence
    description: >-
      Convergence of each monitored quantity of a surplus production fit. One row per assessment and quantity.
    config:
      meta:
        key: [assessment_id, label]
        topic: Fit diagnostics
        question: Did each quantity of a surplus production fit converge?
    columns:
      [*assessment_id, *stock_id, *area,
       {name: label, data_type: varchar,
        description: "The quantity, as in estimates. b_bmsy and f_fmsy are those of the last year."},
       {name: r_hat, data_type: double, description: "Rank-normalised split R-hat. It must be below 1.01."},
       {name: effective_draws, data_type: double,
        description: "Bulk effective sample size. It must be at least 2,000."}]

  - name: production_diagnostics
    description: >-
      How each surplus production fit sampled, and how well it describes its index. One row per assessment. The measures
      of fit are null if it did not converge.
    config:
      meta:
        key: [assessment_id]
        topic: Fit diagnostics
        question: Can a surplus production fit be trusted?
    columns:
      [*assessment_id, *stock_id, *area,
       {name: index_name, data_type: varchar, description: "The index of abundance, as msy_advice names it."},
       {name: converged, data_type: boolean,
        description: "False if the fit gives no estimates; assessments.message says why."},
       {name: largest_r_hat, data_type: double, description: "Largest R-hat in production_convergence."},
       {name: fewest_effective_draws, data_type: double,
        description: "Smallest effective sample size in production_convergence."},
       {name: iterations, data_type: integer, description: "Iterations after warm-up, over all chains."},
       {name: divergences, data_type: integer,
        description: "Those iterations whose trajectory diverged. More than 1% is a failure."},
       {name: dic, data_type: double,
        description: "Deviance information criterion of the log index. Comparable only between fits to the same index
          values."},
       {name: effective_parameters, data_type: double,
        description: "The DIC's penalty, which is half the posterior variance of the deviance."},
       {name: residual_rmse, data_type: double, description: "Root mean square of the index's log residuals."},
       {name: control_limit, data_type: double,
        description: "A residual larger than this, either way, is more than three SDs out, as successive residuals
          estimate the SD."},
       {name: runs_test_p, data_type: double,
        description: "Two-sided p that the residuals' runs about their median are random. Null if there are too few to
          tell."},
       {name: passes_runs_test, data_type: boolean, description: "True if that p is at least 0.05."},
       {name: mohn_rho_b_bmsy, data_type: double,
        description: "Mohn's rho of B/Bmsy. Null without peels, or if one did not converge."},
       {name: mohn_rho_f_fmsy, data_type: double, description: "Mohn's rho of F/Fmsy, likewise."},
       {name: msy_prior_weight, data_type: double,
        description: "How far MSY rests on the prior that comes from the catch: the share of its precision that goes when
          that prior is widened. Above 0.5 the fit warns. Null if the settings give carrying_capacity, or if the wider
          fit did not converge."},
       {name: msy_under_wider_prior, data_type: double,
        description: "The median of MSY in that wider fit, in the catch's unit."}]

  - name: production_fits
    description: >-
      The catch and index that each surplus production fit used, and what it predicts. One row per assessment and year.
    config:
      meta:
        key: [assessment_id, year]
        topic: Fit diagnostics
        question: How closely does a surplus production fit follow its index?
    columns:
      [*assessment_id, *stock_id, *area, *year,
       {name: catch, data_type: double, description: "Reported catch."},
       {name: smoothed_catch, data_type: double,
        description: "The catch after smoothing, which is what the model sees."},
       {name: catch_unit, data_type: varchar, description: "kg, t, lb or fish."},
       {name: observed_index, data_type: double, description: "The index as given. Null where it is missing or 0."},
       {name: corrected_index, data_type: double,
        description: "The index without effort creep, which is what the model sees."},
       {name: predicted_index, data_type: double, description: "Posterior median of catchability times biomass."},
       {name: lower, data_type: double, description: "2.5% quantile of the prediction, without observation error."},
       {name: upper, data_type: double, description: "97.5% quantile of the prediction."},
       {name: index_unit, data_type: varchar, description: "Unit of the index, if known."},
       {name: residual, data_type: double, description: "Log of the corrected over the predicted index."},
       {name: process_error, data_type: double,
        description: "Median log of the year's biomass over what the year before leads to. Null in the first year."}]

  - name: production_status
    description: >-
      Stock status by each surplus production fit, for Kobe plots. One row per assessment and year. Intervals are in
      estimates.
    config:
      meta:
        key: [assessment_id, year]
        topic: Status
        question: Is biomass above Bmsy, and fishing below Fmsy?
    columns:
      [*assessment_id, *stock_id, *area, *year, *b_bmsy,
       {name: f_fmsy, data_type: double,
        description: "Median of the harvest fraction over Fmsy, which is reduced below half Bmsy."},
       {name: probability_b_above_bmsy, data_type: double, description: "Probability that biomass is above Bmsy."},
       {name: probability_b_above_half_bmsy, data_type: double,
        description: "Probability that biomass is above half Bmsy, where recruitment starts to fail."},
       {name: probability_f_below_fmsy, data_type: double,
        description: "Probability that the harvest fraction is below Fmsy, as reduced."},
       {name: probability_f_below_unreduced_fmsy, data_type: double,
        description: "Probability that it is below r / 2."},
       {name: kobe_green, data_type: double, description: "Probability of biomass above Bmsy and fishing below Fmsy."},
       {name: kobe_orange, data_type: double, description: "Probability of biomass above Bmsy and fishing above Fmsy."},
       {name: kobe_yellow, data_type: double, description: "Probability of biomass below Bmsy and fishing below Fmsy."},
       {name: kobe_red, data_type: double, description: "Probability of biomass below Bmsy and fishing above Fmsy."}]

  - name: production_retrospective
    description: >-
      Surplus production fits repeated without their last years. One row per assessment, peel and year; a peel that did
      not converge has one row, without a year.
    config:
      meta:
        key: [assessment_id, peel, year]
        topic: Fit diagnostics
        question: Do surplus production estimates drift as years are added?
    columns:
      [*assessment_id, *stock_id, *area,
       {name: peel, data_type: integer, description: "Years left out; 0 is the full fit."},
       {name: last_year, data_type: integer, description: "The peel's last year of data."},
       {name: converged, data_type: boolean, description: "False if the peel gives no estimates."},
       *year, *b_bmsy,
       {name: f_fmsy, data_type: double, description: "Median of the harvest fraction over Fmsy, as reduced."}]

  - name: msy_advice
    description: >-
      Rival estimates of a stock's maximum sustainable yield, the most precautionary of them, and harvest against each.
      One row per stock, basis, method and index. Indicative fits are left out.
    config:
      meta:
        key: [stock_id, basis, method, index_name, assessment_id]
        topic: Advice
        question: What yield can a stock sustain, by surplus production models?
    columns:
      [*stock_id, *last_data_year, *basis,
       {name: method, data_type: varchar,
        description: "lake (one fit to the whole stock), sum_of_areas, or lowest_r_lowest_k (the lowest r and the
          lowest K of the whole-lake fits, as r K / 4)."},
       {name: index_name, data_type: varchar,
        description: "The index of abundance that was fitted. Null for lowest_r_lowest_k."},
       {name: assessment_id, data_type: varchar, description: "The fit, where the row is a single one of ours."},
       {name: msy, data_type: double, description: "Maximum sustainable yield a year."},
       {name: msy_lower, data_type: double, description: "2.5% quantile. Only for a single fit."},
       {name: msy_upper, data_type: double, description: "97.5% quantile. Only for a single fit."},
       {name: is_most_precautionary, data_type: boolean,
        description: "True for the stock's lowest estimate on this basis, which is the advice."},
       {name: harvest, data_type: double, description: "The whole stock's harvest in that year."},
       {name: harvest_over_msy, data_type: double, description: "Above 1, more was taken than this estimate sustains."},
       {name: unit, data_type: varchar, description: "kg or fish."},
       *is_simulated,
       {name: note, data_type: varchar, description: "What the estimate is made of."}]

  - name: combined_quota
    description: >-
      The joint quota for walleye and sauger that their most precautionary MSYs add up to. One row per lake and basis.
    config:
      meta:
        key: [lake, basis]
        topic: Advice
        question: What joint quota do the sustainable yields of a lake's species add up to?
    columns:
      [{name: lake, data_type: varchar, description: "{{ doc('lake') }}"},
       *last_data_year, *basis,
       {name: walleye_msy_kg, data_type: double, description: "Walleye's most precautionary MSY."},
       {name: sauger_msy_kg, data_type: double, description: "Sauger's most precautionary MSY."},
       {name: advised_quota_kg, data_type: double, description: "The two together."},
       {name: quota_in_force_kg, data_type: double, description: "The joint quota of that year, if known."},
       {name: harvest_kg, data_type: double, description: "Both species' harvest in that year."},
       {name: harvest_over_advised_quota, data_type: double, description: "Harvest over advised_quota_kg."},
       {name: harvest_over_quota_in_force, data_type: double, description: "Harvest over quota_in_force_kg."},
       *is_simulated]
