select null::varchar as stock_id, 1 as year, null::varchar as basis, null::varchar as quantity, 1.0::double as value, null::varchar as unit where false
