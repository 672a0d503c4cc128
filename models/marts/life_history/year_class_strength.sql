{{ unbundle('life_history_results', 'year_class_strength') }}
