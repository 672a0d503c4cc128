select * from ({{ advice_table('rah_by_policy') }})
order by all
