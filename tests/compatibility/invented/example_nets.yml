model: gill_net_selectivity
stock_id: example_walleye
survey: mesh_trial
fishing_power: mesh
commercial: {mesh_mm: 89}
