models:
  - name: stock_recruit_fits
    description: >-
      Each stock-recruit fit with its five checks. Only a fit that passes them all gives
      parameters or reference points.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: stock_recruit_model, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: year_classes, description: "Pairs of spawning biomass and recruits in the fit."}
      - {name: aic, description: "AIC, comparable between normal and lognormal errors. Null for ricker_hierarchical, which is of several stocks."}
      - {name: converged, description: "The search ended inside the bounds of every parameter."}
      - {name: gradient_ok, description: "The largest gradient is below 0.0001."}
      - {name: hessian_ok, description: "The Hessian is positive definite."}
      - {name: profiles_ok, description: "Every likelihood profile is convex with a clear minimum. Null if an earlier check failed."}
      - {name: jitter_ok, description: "Other starting values give the same estimates. Null if an earlier check failed."}
      - {name: passes_checks, description: "All five checks pass."}
      - {name: largest_gradient, description: "Largest absolute gradient of the negative log likelihood."}
      - {name: message, description: "Why a check failed."}
      - {name: assumptions_used, description: "{{ doc('advice_assumptions_used') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: stock_recruit_parameters
    description: >-
      Parameters of the stock-recruit fits that pass their checks, for recruits in fish and
      spawning biomass in kg.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: stock_recruit_model, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: parameter, description: "log_alpha, beta, shape, sigma, rho, period, mean_log_alpha or tau."}
      - {name: estimate, description: "Maximum-likelihood estimate."}
      - {name: sd, description: "Its delta-method standard deviation."}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: stock_recruit_points
    description: >-
      The data of each stock-recruit fit.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: stock_recruit_model, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: year_class, description: "The year of spawning."}
      - {name: ssb_kg, description: "{{ doc('advice_ssb_kg') }}"}
      - {name: recruits, description: "{{ doc('advice_recruits') }}"}
      - {name: fitted, description: "Recruits by the fit, with any period term. Null if the fit fails a check."}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: stock_recruit_curves
    description: >-
      The fitted curves that pass their checks, on a grid for drawing, without bias correction or
      period term.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: stock_recruit_model, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: ssb_kg, description: "{{ doc('advice_ssb_kg') }}"}
      - {name: recruits, description: "{{ doc('advice_recruits') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: per_recruit_curves
    description: >-
      Per-recruit and equilibrium quantities for F from 0 to 3.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: f, description: "{{ doc('advice_f') }}"}
      - {name: yield_per_recruit_kg, description: "Lifetime yield of one recruit."}
      - {name: ssb_per_recruit_kg, description: "Lifetime spawning biomass of one recruit."}
      - {name: spawning_potential_ratio, description: "That as a share of its value with no fishing."}
      - {name: equilibrium_yield_kg, description: "Yearly yield on the default curve of reference_points. Null if there is none."}
      - {name: equilibrium_ssb_kg, description: "Spawning biomass on the same curve."}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: reference_points
    description: >-
      Our reference points, one row per usable stock-recruit curve, with and without bias
      correction. The reports' own are in published_estimates.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: stock_recruit_model, description: "{{ doc('advice_stock_recruit_model') }}"}
      - {name: bias_correct_alpha, description: "True if alpha is multiplied by exp(sigma^2 / 2)."}
      - {name: is_default, description: "True for the curve and correction that the policy in force asks for, or that stand in for them."}
      - {name: f_msy, description: "{{ doc('advice_f_msy') }}"}
      - {name: ssb0_kg, description: "Equilibrium spawning biomass with no fishing."}
      - {name: b_msy_kg, description: "Equilibrium spawning biomass at f_msy."}
      - {name: msy_kg, description: "Equilibrium yield at f_msy."}
      - {name: f_0_1, description: "The F at which yield per recruit rises a tenth as fast as at F = 0."}
      - {name: spawning_scale, description: "The factor that takes our spawning biomass in the advice year to the report's. 1 if it prints none, and on a refit."}
      - {name: assumptions_used, description: "{{ doc('advice_assumptions_used') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
