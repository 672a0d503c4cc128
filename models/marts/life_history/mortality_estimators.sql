{{ unbundle('life_history_results', 'mortality_estimators') }}
