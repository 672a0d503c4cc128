select * from ({{ advice_table('rah_by_age') }})
order by all
