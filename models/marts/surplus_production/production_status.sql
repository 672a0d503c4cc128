{{ unbundle('surplus_production_results') }}
