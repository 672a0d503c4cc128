{{ unbundle('life_history_results', 'maturity_observed') }}
