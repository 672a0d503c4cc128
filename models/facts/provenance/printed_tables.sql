select * from ({{ of_each_report('contents') }})
order by all
