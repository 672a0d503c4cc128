extends: _manitoba_production
stock_id: manitoba_walleye
priors:
  resilience: medium
caveat: >-
  The agency's report does not state its prior for walleye's r. This fit assumes medium resilience
  (0.2 to 0.8).
