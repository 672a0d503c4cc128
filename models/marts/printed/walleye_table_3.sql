{{ walleye_by_fishery('effort') }}
