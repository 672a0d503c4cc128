{{ unbundle('gill_net_selectivity_results') }}
