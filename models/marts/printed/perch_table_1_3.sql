{{ perch_by_fishery(2, [
    'oh_trap_net', 'oh_sport',
    'on_gill_net_small_mesh', 'on_gill_net_large_mesh', 'on_trawl',
]) }}
