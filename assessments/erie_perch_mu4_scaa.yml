# The indices are age-0 and age-1 series of the unit, from the 2021 report.
extends: _erie_perch_scaa
stock_id: erie_perch_mu4
recruit_indices:
  NYF40: &index {sd: 0.7, power: estimate}
  NYF41: *index
  LPC41: *index
  OPSF41: *index
