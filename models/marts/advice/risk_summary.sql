select * from ({{ advice_table('risk_summary') }})
order by all
