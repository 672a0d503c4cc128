# The set-up of the east basin model in the Walleye Task Group's report for 2004, on simulated data:
# three fisheries, two surveys, ages 2 to 11+, lognormal catch at age, and lambdas by variance ratio.
# M (0.16), weights and maturity are the stock's shipped assumptions.
model: catch_at_age
stock_id: erie_walleye_east
simulated: true
caveat: An example of the settings. Like the report's model, it ignores fish that come from the west.

years: {first: 1993, last: 2004}
ages: {first: 2, last: 11}

fleets:
  ontario_gill_net: &fleet
    agency: ON
    gear: gill_net
    effort: {sd: 0.15}
    composition: &at_age {likelihood: lognormal, sd: 0.2}
    selectivity: {form: logistic}
  new_york_sport: {<<: *fleet, agency: NY, gear: sport}
  pennsylvania_sport: {<<: *fleet, agency: PA, gear: sport}

surveys:
  east_ontario_gill_net: &survey
    timing: 0.7
    composition: {likelihood: lognormal, sd: 0.3}
    selectivity: {form: logistic}
  east_new_york_gill_net: *survey

iterate_lambdas: true

retrospective_peels: 3
jitters: 5
profiles: [unfished_recruits]
sensitivities:
  equal_lambdas: {iterate_lambdas: false}
  wandering_gill_net_catchability:
    fleets: {ontario_gill_net: {catchability: {form: random_walk, sd: 0.1}}}
ensemble:
  natural_mortality:
    low: {natural_mortality_factor: 0.75}
    usual: {}
    high: {natural_mortality_factor: 1.25}
