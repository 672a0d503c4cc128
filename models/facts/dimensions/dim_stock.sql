select * exclude (is_from_user, replaced_by)
from {{ ref('merged_stocks') }}
where replaced_by is null
order by all
