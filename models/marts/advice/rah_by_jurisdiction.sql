select * from ({{ advice_table('rah_by_jurisdiction') }})
order by all
