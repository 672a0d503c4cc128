{{ unbundle('life_history_results', 'flagged_fish') }}
