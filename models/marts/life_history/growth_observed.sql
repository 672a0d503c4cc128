{{ unbundle('life_history_results') }}
