-- The reports' TACs and shares, without a user's rows.
select * exclude (replaced_by) from {{ ref('merged_allocation') }}
where is_newest_printed
order by all
