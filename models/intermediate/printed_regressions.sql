-- The recruitment models that the reports print.
select * from ({{ of_each_family('regressions') }})
order by all
