# Before 1996 there are only yearly totals, so give this series in survey_index: each year's
# harvest over its number of deliveries.
extends: _manitoba_sauger_production
first_year: 1970
index:
  series: delivery_since_1970
  effort_creep_percent: 1
priors:
  start_depletion: [0.4, 0.8]
