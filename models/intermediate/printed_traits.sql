-- Each stock's growth, maturity and maximum age, from the newest report that prints them.
select * from ({{ of_each_family('traits') }})
qualify report_year = max(report_year) over (partition by stock_id)
order by stock_id, printed_order, sex, area, trait
