{{ walleye_by_fishery('rate') }}
