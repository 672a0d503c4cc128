{{ of_reports_alone('index_net_sets') }}
