# The longest unbroken series that the reports print; they give no harvest for 2005-2014.
model: surplus_production
stock_id: erie_walleye
indicative: true
caveat: >-
  A demonstration on real series, not an assessment: the agencies use no production model for this
  stock. It counts fish rather than weight, ends in 2004, takes Ontario's gill net catch rate to be
  proportional to abundance, and cannot follow the few large year classes that drive the stock.
first_year: 1976
last_year: 2004
catch_unit: fish
index:
  agency: ON
  gear: gill_net
# No report gives a prior, so depletion keeps its wide default and r is CMSY++'s medium range.
priors:
  resilience: medium
retrospective_peels: 3
