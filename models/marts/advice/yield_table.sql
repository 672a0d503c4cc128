select * from ({{ advice_table('yield_table') }})
order by all
