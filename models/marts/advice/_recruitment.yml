models:
  - name: recruitment_regressions
    description: >-
      Regressions of recruits, in fish, on surveys of young fish, one row per method and series.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: method, description: "{{ doc('advice_method') }}"}
      - {name: series, description: "{{ doc('advice_series') }}"}
      - {name: index_age, description: "Age of the fish that the survey counts."}
      - {name: slope, description: "Fish per unit of index for through_origin; otherwise ln fish per ln index."}
      - {name: slope_se, description: "Standard error of the slope."}
      - {name: intercept, description: "In ln fish. Null for through_origin."}
      - {name: intercept_se, description: "Standard error of the intercept."}
      - {name: years_used, description: "Year classes in the fit."}
      - {name: r_squared, description: "R squared; uncentred for through_origin."}
      - {name: p_value, description: "Of the F test of the slope."}
      - {name: models, description: "How many of the averaged models hold this series."}
      - {name: passes_screen, description: "For through_origin: p below 0.01 and R squared above 0.5."}
      - {name: is_used, description: "True if the series is in the method's forecast."}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: recruitment_points
    description: >-
      The points of each recruitment regression in use, with its fitted values.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: method, description: "{{ doc('advice_method') }}"}
      - {name: series, description: "{{ doc('advice_series') }}"}
      - {name: recruitment_year, description: "{{ doc('advice_recruitment_year') }}"}
      - {name: index_value, description: "The survey index of this year class. Null where several are combined."}
      - {name: recruits, description: "Estimated recruits. Null for a year that is only forecast."}
      - {name: fitted, description: "Recruits by the regression."}
      - {name: is_used, description: "True if the year is in the fit."}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
  - name: recruitment_forecasts
    description: >-
      Recruits forecast from surveys for the advice year and the next, one row per method, series
      and year.
    columns:
      - {name: stock_id, description: "{{ doc('stock_id') }}"}
      - {name: year, description: "{{ doc('advice_year') }}"}
      - {name: basis, description: "{{ doc('advice_basis') }}"}
      - {name: report_id, description: "{{ doc('advice_report_id') }}"}
      - {name: assessment_id, description: "{{ doc('advice_assessment_id') }}"}
      - {name: method, description: "{{ doc('advice_method') }}"}
      - {name: series, description: "{{ doc('advice_series') }}"}
      - {name: recruitment_year, description: "{{ doc('advice_recruitment_year') }}"}
      - {name: recruits, description: "Forecast fish of the first reported age; the median for methods on logs."}
      - {name: lower, description: "Lower end of a 95% prediction interval; for through_origin, of the slope less 2 standard errors."}
      - {name: upper, description: "Upper end of the same."}
      - {name: note, description: "{{ doc('advice_note') }}"}
      - {name: is_indicative, description: "{{ doc('advice_is_indicative') }}"}
      - {name: is_simulated, description: "{{ doc('advice_is_simulated') }}"}
