select * from ({{ advice_table('per_recruit_curves') }})
order by all
