{{ walleye_by_fishery('harvest', with_all_gears=true) }}
