model: life_history
stock_id: example_walleye
growth:
  female: {linf_mm: {mean: 700, sd: 50}}
natural_mortality: {max_age: 18, temperature_c: 8}
