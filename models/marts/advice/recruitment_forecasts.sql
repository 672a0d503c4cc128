select * from ({{ advice_table('recruitment_forecasts') }})
order by all
