# Named for the shipped walleye fit, this takes its place and estimates how fast catchability drifts.
extends: erie_walleye_scaa
fleets:
  ontario_commercial: &estimated {catchability: {sd: estimate}}
  ohio_sport: *estimated
  michigan_sport: *estimated
