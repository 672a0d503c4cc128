# The indices are age-0 and age-1 series of the unit, from the 2021 report.
extends: _erie_perch_scaa
stock_id: erie_perch_mu3
recruit_indices:
  OHF30B: &index {sd: 0.7, power: estimate}
  OHF31B: *index
  OHJ31B: *index
  OPSF31: *index
