{{ fact(ref('merged_index_net_sets')) }}
