# Walleye of the west and central basins, fitted to the observations that the reports print.
# The weights say how well each kind of data is thought to be measured. None is tuned to the task
# group's estimates. The last year is the last with harvest, so a data folder moves it on.
model: catch_at_age
stock_id: erie_walleye
caveat: >-
  An independent fit, not the Walleye Task Group's assessment. The reports print far less data than
  the agencies hold, and the intervals take the model's structure, M, weights and maturity as known.

years: {first: 1978}
# Printed mean ages count old fish at their true age, so the model must carry them.
ages: {first: 1, last: 20}
report:
  ages: {first: 2, last: 7}

# Ontario's sport harvest is left out, as the task group leaves it: it is mostly carried forward.
fleets:
  ontario_commercial:
    agency: ON
    gear: [gill_net, gill_net_small_mesh, gill_net_large_mesh]
    harvest: &harvest {sd: 0.07}
    effort: &effort {sd: 0.15}
    catchability: &catchability {form: random_walk, sd: 0.08}
    # How far F may move in a year when neither harvest nor effort is known.
    fishing_mortality: &gap {gap_sd: 0.25}
    mean_age: &mean_age {sd: 0.07}
    composition: &composition {sample_size: 50}
    # Gill nets may take fewer of the largest fish. The priors only keep two samples from
    # sending an age to zero or without limit.
    selectivity:
      form: by_age
      values:
        1: {start: 0.1, prior_sd: 1}
        2: {start: 0.5, prior_sd: 1}
        3: 1
        4: {start: 1, prior_sd: 1}
        5: {start: 1, prior_sd: 1}
        7: {start: 1, prior_sd: 1}
  ohio_sport: &sport
    agency: OH
    gear: sport
    harvest: *harvest
    effort: *effort
    catchability: *catchability
    fishing_mortality: *gap
    mean_age: *mean_age
    composition: *composition
    # Anglers' fish have been older, for the same stock, since the first composition. This form
    # and block have the lowest AIC of the four that docs/catch-at-age.md compares.
    selectivity:
      form: by_age
      values:
        1: {start: 0.02, prior_sd: 1}
        2: {start: 0.5, prior_sd: 1}
        3: 1
        4: {start: 1, prior_sd: 1}
        5: {start: 1, prior_sd: 1}
        7: {start: 1, prior_sd: 1}
      changes: {2004: {}}
  michigan_sport:
    <<: *sport
    agency: MI

recruit_indices:
  west_basin_trawl_age0:
    earlier_reports: true
    sd: 0.5
    # The index spans a far wider range than the year classes that follow it.
    power: estimate

# Any other series of this stock in a data folder joins the fit with these settings.
new_series:
  survey:
    timing: 0.75
    index: {sd: 0.3}
    composition: *composition
    selectivity:
      form: logistic
      age_50: {start: 1.5, prior_sd: 1}
      width: {start: 0.5, prior_sd: 0.5}
  recruit_index: {sd: 0.5, power: estimate}

recruitment: {sd: 1.0}
initial_abundance: {prior: decline, sd: 1.0}
retrospective_peels: 5
