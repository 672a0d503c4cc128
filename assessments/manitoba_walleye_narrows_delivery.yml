extends: _manitoba_walleye_production
area: narrows
index:
  name: delivery
  series: delivery_geometric_narrows
  effort_creep_percent: 1
