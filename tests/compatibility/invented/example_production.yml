model: surplus_production
stock_id: example_walleye
indicative: true
catch_unit: t
index: {series: example_trawl, effort_creep_percent: 1}
priors:
  r: [0.2, 0.6]
  start_depletion: [0.6, 0.95]
