# The indices are age-0 and age-1 series of the unit, from the 2021 report.
extends: _erie_perch_scaa
stock_id: erie_perch_mu2
recruit_indices:
  OHF20B: &index {sd: 0.7, power: estimate}
  OHF21B: *index
  OHJ21B: *index
  OPSF21: *index
