model: gill_net_selectivity
stock_id: example_walleye
commercial: {mesh_mm: 102}
