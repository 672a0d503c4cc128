select * from ({{ advice_table('stock_recruit_fits') }})
order by all
