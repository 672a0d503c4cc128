select * from ({{ advice_table('recruitment_regressions') }})
order by all
