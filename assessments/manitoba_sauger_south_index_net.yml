extends: _manitoba_sauger_production
area: south
index:
  name: index_net
  series: index_net_weight_arithmetic_south
