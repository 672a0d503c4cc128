extends: _manitoba_walleye_production
first_year: 2009  # the report gives only the index's first year
index:
  name: index_net
  series: index_net_weight_arithmetic
