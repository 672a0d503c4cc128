select * from ({{ advice_table('reference_points') }})
order by all
