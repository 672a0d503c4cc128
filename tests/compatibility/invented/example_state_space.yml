# Read but not fitted, since no trap net has harvest. It uses each form of groups of ages.
model: state_space
stock_id: example_walleye
only_with_data: true
ages: {first: 2, last: 4}
recruitment: ricker
review: true
fleets:
  traps:
    gear: trap_net
    f_groups: {2: none, 3: own}
    sd_groups: {3: young, 4: own}
    scale_groups: {2018: [3]}
surveys:
  nets: {correlation: neighbours, catchability_groups: [2, 3], sd_groups: {2: young}}
