{{ unbundle('life_history_results', 'growth_observed') }}
