select * from ({{ advice_table('control_rule_curves') }})
order by all
