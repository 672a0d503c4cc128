select * from ({{ advice_table('stock_recruit_curves') }})
order by all
