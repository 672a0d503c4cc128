{{ unbundle('surplus_production_results', 'production_retrospective') }}
