select * from ({{ of_each_report('errata') }})
order by all
