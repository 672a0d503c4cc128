extends: _manitoba_walleye_production
area: north
index:
  name: delivery
  series: delivery_geometric_north
  effort_creep_percent: 1
