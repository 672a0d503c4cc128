# Walleye life history as in Lake Manitoba Fish Stock Assessment 2023. The report prints no fish
# records, so this runs only when a data folder has them.
model: life_history
stock_id: manitoba_walleye
only_with_data: true
recent_years: 3

# The report gives no limit for k, and no prior for the Linf of both sexes together.
growth:
  l0_mm: {mean: 140, sd: 15}
  k_max: 1
  sigma_max_mm: 100
  female:
    linf_mm: {mean: 700, sd: 50}
  male:
    linf_mm: {mean: 650, sd: 50}

# The report's ages at maturity are ages at spawning, the spring after the September netting.
# If your ages are those at capture, set this to 1 to compare with it.
maturity:
  years_to_spawning: 0

natural_mortality:
  temperature_c: 5

year_classes:
  youngest_age: 4
  oldest_age: 10
  span: 0.65
