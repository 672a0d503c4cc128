models:
  - name: production_priors
    description: >-
      The priors that each surplus production fit used, each beside its posterior. One row per
      assessment and quantity. The posterior is null if the fit did not converge.
    columns:
      - name: assessment_id
        description: "{{ doc('assessment_id') }}"
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: area
        description: "{{ doc('area') }}"
      - name: label
        description: >-
          r, carrying_capacity, catchability, msy, process_sd, index_sd, or depletion (biomass over
          carrying capacity).
      - name: year
        description: The year of a depletion prior; otherwise null.
      - name: distribution
        description: >-
          lognormal, beta, or gamma_precision (a gamma prior on the inverse of a variance).
      - name: origin
        description: >-
          settings, resilience (the range of that class), derived (from catch, index and other
          priors), default (wide, as none was given) or fixed (part of the model).
      - name: range_low
        description: Low end of the range that defines the prior. Null for a fixed prior.
      - name: range_high
        description: High end of that range.
      - name: prior_median
        description: Median of the prior.
      - name: prior_lower
        description: 2.5% quantile of the prior.
      - name: prior_upper
        description: 97.5% quantile of the prior.
      - name: posterior_median
        description: Median of the posterior.
      - name: posterior_lower
        description: 2.5% quantile of the posterior.
      - name: posterior_upper
        description: 97.5% quantile of the posterior.
      - name: variance_ratio
        description: >-
          Squared CV of the posterior over that of the prior. Near 1, the data added little.
      - name: overlap
        description: Area that the prior and posterior densities share, 0 to 1.
      - name: unit
        description: Unit of the range and the quantiles.

  - name: production_convergence
    description: >-
      Convergence of each monitored quantity of a surplus production fit. One row per assessment and
      quantity.
    columns:
      - name: assessment_id
        description: "{{ doc('assessment_id') }}"
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: area
        description: "{{ doc('area') }}"
      - name: label
        description: The quantity, as in estimates. b_bmsy and f_fmsy are those of the last year.
      - name: r_hat
        description: Rank-normalised split R-hat. It must be below 1.01.
      - name: effective_draws
        description: Bulk effective sample size. It must be at least 2,000.

  - name: production_diagnostics
    description: >-
      How each surplus production fit sampled, and how well it describes its index. One row per
      assessment. The measures of fit are null if it did not converge.
    columns:
      - name: assessment_id
        description: "{{ doc('assessment_id') }}"
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: area
        description: "{{ doc('area') }}"
      - name: index_name
        description: The index of abundance, as msy_advice names it.
      - name: converged
        description: False if the fit gives no estimates; assessments.message says why.
      - name: largest_r_hat
        description: Largest R-hat in production_convergence.
      - name: fewest_effective_draws
        description: Smallest effective sample size in production_convergence.
      - name: iterations
        description: Iterations after warm-up, over all chains.
      - name: divergences
        description: Those iterations whose trajectory diverged. More than 1% is a failure.
      - name: dic
        description: >-
          Deviance information criterion of the log index. Comparable only between fits to the same
          index values.
      - name: effective_parameters
        description: The DIC's penalty, which is half the posterior variance of the deviance.
      - name: residual_rmse
        description: Root mean square of the index's log residuals.
      - name: control_limit
        description: >-
          A residual larger than this, either way, is more than three SDs out, as successive
          residuals estimate the SD.
      - name: runs_test_p
        description: >-
          Two-sided p that the residuals' runs about their median are random. Null if there are too
          few to tell.
      - name: passes_runs_test
        description: True if that p is at least 0.05.
      - name: mohn_rho_b_bmsy
        description: Mohn's rho of B/Bmsy. Null without peels, or if one did not converge.
      - name: mohn_rho_f_fmsy
        description: Mohn's rho of F/Fmsy, likewise.

  - name: production_fits
    description: >-
      The catch and index that each surplus production fit used, and what it predicts. One row per
      assessment and year.
    columns:
      - name: assessment_id
        description: "{{ doc('assessment_id') }}"
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: area
        description: "{{ doc('area') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: catch
        description: Reported catch.
      - name: smoothed_catch
        description: The catch after smoothing, which is what the model sees.
      - name: catch_unit
        description: kg, t, lb or fish.
      - name: observed_index
        description: The index as given. Null where it is missing or 0.
      - name: corrected_index
        description: The index without effort creep, which is what the model sees.
      - name: predicted_index
        description: Posterior median of catchability times biomass.
      - name: lower
        description: 2.5% quantile of the prediction, without observation error.
      - name: upper
        description: 97.5% quantile of the prediction.
      - name: index_unit
        description: Unit of the index, if known.
      - name: residual
        description: Log of the corrected over the predicted index.
      - name: process_error
        description: >-
          Median log of the year's biomass over what the year before leads to. Null in the first
          year.

  - name: production_status
    description: >-
      Stock status by each surplus production fit, for Kobe plots. One row per assessment and year.
      Intervals are in estimates.
    columns:
      - name: assessment_id
        description: "{{ doc('assessment_id') }}"
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: area
        description: "{{ doc('area') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: b_bmsy
        description: Median of biomass over Bmsy.
      - name: f_fmsy
        description: Median of the harvest fraction over Fmsy, which is reduced below half Bmsy.
      - name: probability_b_above_bmsy
        description: Probability that biomass is above Bmsy.
      - name: probability_b_above_half_bmsy
        description: >-
          Probability that biomass is above half Bmsy, where recruitment starts to fail.
      - name: probability_f_below_fmsy
        description: Probability that the harvest fraction is below Fmsy, as reduced.
      - name: probability_f_below_unreduced_fmsy
        description: Probability that it is below r / 2.
      - name: kobe_green
        description: Probability of biomass above Bmsy and fishing below Fmsy.
      - name: kobe_orange
        description: Probability of biomass above Bmsy and fishing above Fmsy.
      - name: kobe_yellow
        description: Probability of biomass below Bmsy and fishing below Fmsy.
      - name: kobe_red
        description: Probability of biomass below Bmsy and fishing above Fmsy.

  - name: production_retrospective
    description: >-
      Surplus production fits repeated without their last years. One row per assessment, peel and
      year; a peel that did not converge has one row, without a year.
    columns:
      - name: assessment_id
        description: "{{ doc('assessment_id') }}"
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: area
        description: "{{ doc('area') }}"
      - name: peel
        description: Years left out; 0 is the full fit.
      - name: last_year
        description: The peel's last year of data.
      - name: converged
        description: False if the peel gives no estimates.
      - name: year
        description: "{{ doc('year') }}"
      - name: b_bmsy
        description: Median of biomass over Bmsy.
      - name: f_fmsy
        description: Median of the harvest fraction over Fmsy, as reduced.

  - name: msy_advice
    description: >-
      Rival estimates of a stock's maximum sustainable yield, the most precautionary of them, and
      harvest against each. One row per stock, basis, method and index. Indicative fits are left
      out.
    columns:
      - name: stock_id
        description: "{{ doc('stock_id') }}"
      - name: year
        description: The models' last year of data. The advice is for the year after.
      - name: basis
        description: >-
          published (our arithmetic on the agency's printed results) or refit (on our own fits).
      - name: method
        description: >-
          lake (one fit to the whole stock), sum_of_areas, or lowest_r_lowest_k (the lowest r and
          the lowest K of the whole-lake fits, as r K / 4).
      - name: index_name
        description: The index of abundance that was fitted. Null for lowest_r_lowest_k.
      - name: assessment_id
        description: The fit, where the row is a single one of ours.
      - name: msy
        description: Maximum sustainable yield a year.
      - name: msy_lower
        description: 2.5% quantile. Only for a single fit.
      - name: msy_upper
        description: 97.5% quantile. Only for a single fit.
      - name: is_most_precautionary
        description: True for the stock's lowest estimate on this basis, which is the advice.
      - name: harvest
        description: The whole stock's harvest in that year.
      - name: harvest_over_msy
        description: Above 1, more was taken than this estimate sustains.
      - name: unit
        description: kg or fish.
      - name: is_simulated
        description: True if it rests on simulated data.
      - name: note
        description: What the estimate is made of.

  - name: combined_quota
    description: >-
      The joint quota for walleye and sauger that their most precautionary MSYs add up to. One row
      per lake and basis.
    columns:
      - name: lake
        description: "{{ doc('lake') }}"
      - name: year
        description: The models' last year of data. The advice is for the year after.
      - name: basis
        description: >-
          published (our arithmetic on the agency's printed results) or refit (on our own fits).
      - name: walleye_msy_kg
        description: Walleye's most precautionary MSY.
      - name: sauger_msy_kg
        description: Sauger's most precautionary MSY.
      - name: advised_quota_kg
        description: The two together.
      - name: quota_in_force_kg
        description: The joint quota of that year, if known.
      - name: harvest_kg
        description: Both species' harvest in that year.
      - name: harvest_over_advised_quota
        description: Harvest over advised_quota_kg.
      - name: harvest_over_quota_in_force
        description: Harvest over quota_in_force_kg.
      - name: is_simulated
        description: True if it rests on simulated data.
