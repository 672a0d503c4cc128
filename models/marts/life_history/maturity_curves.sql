{{ unbundle('life_history_results', 'maturity_curves') }}
