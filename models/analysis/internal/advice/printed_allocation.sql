-- The reports' TACs and shares, without a user's rows.
select * from ({{ union_of(['stg_wtg__allocation', 'stg_yptg__allocation']) }})
order by all
