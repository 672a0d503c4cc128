extends: _manitoba_sauger_production
index:
  name: index_net
  series: index_net_weight_arithmetic
