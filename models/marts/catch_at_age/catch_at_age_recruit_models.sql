{{ unbundle('catch_at_age_results', 'recruit_models') }}
