# The walleye fit, and 24 more under the structural choices that its data leave open.
# To run it, extend this from a file named erie_walleye_scaa.yml, as examples/walleye_ensemble does.
extends: erie_walleye_scaa

ensemble:
  # A quarter either side of the task group's 0.32.
  natural_mortality:
    low: {natural_mortality_factor: 0.75}
    usual: {}
    high: {natural_mortality_factor: 1.25}
  # Catchability may wander twice as fast as the single fit lets it.
  catchability:
    slow: {}
    fast:
      fleets:
        ontario_commercial: &fast {catchability: {sd: 0.16}}
        ohio_sport: *fast
        michigan_sport: *fast
  # With the next choice, the four sport selectivities that docs/catch-at-age.md compares.
  sport_selectivity:
    by_age: {}
    logistic:
      fleets:
        ohio_sport: &logistic {selectivity: {form: logistic, values: null}}
        michigan_sport: *logistic
  sport_blocks:
    two: {}
    one:
      fleets:
        ohio_sport: &one_block {selectivity: {changes: null}}
        michigan_sport: *one_block
