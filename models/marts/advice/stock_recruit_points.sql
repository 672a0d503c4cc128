select * from ({{ advice_table('stock_recruit_points') }})
order by all
