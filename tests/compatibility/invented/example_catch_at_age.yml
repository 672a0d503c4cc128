# Read but not fitted, since no trap net has harvest. It uses each short form of a value.
model: catch_at_age
stock_id: example_walleye
only_with_data: true
ages: {first: 2, last: 4}
recruitment: {steepness: 0.8, unfished: estimate, sd: {2010: 0.8, 2018: 0.5}}
fleets:
  traps:
    agency: ON
    gear: [trap_net, trawl]
    harvest: {measure: weight, sd: 0.05, lambda: 2}
    effort: {sd: 0.15}
    catchability: {form: random_walk, first: {start: 0.001, prior_sd: 0.3}}
    selectivity: {form: by_age, values: {2: estimate, 3: 1}, changes: {2018: {}}}
