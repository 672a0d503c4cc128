extends: manitoba_walleye_south_delivery
first_year: 2001
