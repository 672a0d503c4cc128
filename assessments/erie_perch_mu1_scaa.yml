# The indices are age-0 and age-1 series of the unit, from the 2021 report.
extends: _erie_perch_scaa
stock_id: erie_perch_mu1
recruit_indices:
  OHF10: &index {sd: 0.7, power: estimate}
  OOS11: *index
  OPSF11: *index
