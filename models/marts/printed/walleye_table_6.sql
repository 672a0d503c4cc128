{{ walleye_by_age('percent') }}
