anchors:
  - &assessment_id {name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"}
  - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}

models:
  - name: tag_returns
    description: The tags of each release that came back in each year, beside those that the fitted F and M expect.
    config:
      meta:
        key: [assessment_id, release_year, reward, recovery_year]
        topic: Fit diagnostics
        question: How many tags came back, and how well do F and M account for them?
        filled_by: tag_releases and tag_recoveries in a data folder
    columns:
      [*assessment_id, *stock_id,
       {name: release_year, data_type: integer, description: The year of tagging.},
       {name: reward, data_type: boolean, description: True for reward tags.},
       {name: recovery_year, data_type: integer, description: The year in which the fish were caught.},
       {name: released, data_type: double, description: "Tags released, in all areas. The same in each row of a release."},
       {name: recovered, data_type: double, description: Tags that came back in that year.},
       {name: expected, data_type: double, description: Those that the fit expects. Null without a reporting rate.}]

  - name: tag_reporting_range
    description: F and M from tags, fitted again under each of a range of reporting rates.
    config:
      meta:
        key: [assessment_id, reporting_rate]
        topic: Estimates
        question: How far do F and M from tags depend on the reporting rate?
        filled_by: tags in a data folder, with a reporting rate or reward tags
    columns:
      [*assessment_id, *stock_id,
       {name: reporting_rate, data_type: double, description: The share of the tags caught that are reported.},
       {name: is_used, data_type: boolean, description: True for the rate that the rows of estimates rest on.},
       {name: natural_mortality, data_type: double, description: "M, per year. Null if no fit was found at this rate."},
       {name: sd, data_type: double, description: Its standard deviation. Null if M is 0.},
       {name: lower, data_type: double, description: Lower end of its 95% interval.},
       {name: upper, data_type: double, description: Upper end of its 95% interval.},
       {name: mean_fishing_mortality, data_type: double, description: "F, per year, averaged over the years."},
       {name: log_likelihood, data_type: double, description: "Without the multinomial constant. Higher is a better fit."}]
