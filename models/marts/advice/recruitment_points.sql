select * from ({{ advice_table('recruitment_points') }})
order by all
