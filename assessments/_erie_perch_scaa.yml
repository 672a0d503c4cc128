# What the four yellow perch units share. Each unit's file adds its stock and recruit indices.
model: catch_at_age
indicative: true
caveat: >-
  An independent fit, not the Yellow Perch Task Group's assessment. The reports print no maturity
  and two years of weights. Weights, maturity and selectivity are taken as constant.

years: {first: 1996}
ages: {first: 2, last: 6}

fleets:
  gill_net:
    gear: [gill_net, gill_net_small_mesh, gill_net_large_mesh, trawl]
    harvest: {measure: weight, sd: 0.05}
    # Large mesh is set for walleye and trawls for smelt, so their perch come without effort.
    effort: {sd: 0.2, gear: [gill_net, gill_net_small_mesh]}
    catchability: &catchability {form: random_walk, sd: 0.1}
    composition: &composition {sample_size: 50}
    # Two samples cannot tell a dome from high mortality, so selectivity is taken to level off.
    selectivity: &selectivity
      form: logistic
      age_50: {start: 3, prior_sd: 0.5}
      width: {start: 0.5, prior_sd: 0.5}
  trap_net:
    gear: trap_net
    harvest: {measure: weight, sd: 0.05}
    effort: {sd: 0.3}
    catchability: *catchability
    composition: *composition
    selectivity: *selectivity
  sport:
    gear: sport
    harvest: {measure: weight, sd: 0.15}
    effort: {sd: 0.2}
    catchability: *catchability
    composition: *composition
    selectivity: *selectivity

# Any other series of the stock in a data folder joins the fit with these settings.
new_series:
  survey:
    timing: 0.75
    index: {sd: 0.3}
    composition: *composition
    selectivity:
      form: logistic
      age_50: {start: 2, prior_sd: 1}
      width: {start: 0.5, prior_sd: 0.5}
  recruit_index: {sd: 0.7, power: estimate}

recruitment: {sd: 1.0}
initial_abundance: {prior: decline, sd: 1.0}
