select * from ({{ advice_table('risk_by_year') }})
order by all
