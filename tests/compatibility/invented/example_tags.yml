model: tag_recovery
stock_id: example_walleye
reporting_rate: 0.4
