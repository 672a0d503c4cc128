select * from ({{ advice_table('stock_recruit_parameters') }})
order by all
