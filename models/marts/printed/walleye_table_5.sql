{{ walleye_by_age('fish') }}
