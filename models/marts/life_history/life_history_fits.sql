{{ unbundle('life_history_results', 'life_history_fits') }}
