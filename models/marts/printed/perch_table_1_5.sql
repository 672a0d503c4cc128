{{ perch_by_fishery(4, [
    'ny_trap_net', 'ny_sport', 'pa_trap_net', 'pa_sport',
    'on_gill_net_small_mesh', 'on_gill_net_large_mesh', 'on_trawl',
]) }}
