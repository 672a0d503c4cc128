# The reward tags give the reporting rate.
model: tag_recovery
stock_id: example_walleye
