{{ walleye_by_fishery('mean_age', with_all_gears=true) }}
