select * exclude (is_from_user, replaced_by)
from {{ ref('merged_assumptions') }}
where replaced_by is null
order by all
