select * exclude (is_newest_printed, is_from_user, replaced_by)
from {{ ref('merged_index_net_sets') }}
where replaced_by is null
order by year, site
