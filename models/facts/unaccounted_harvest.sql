select * exclude (is_newest_printed, is_from_user, replaced_by)
from {{ ref('merged_unaccounted_harvest') }}
where replaced_by is null
order by year, agency, water, fishery
