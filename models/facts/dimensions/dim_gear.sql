select
    code as gear,
    name
from {{ ref('merged_codes') }}
where dimension = 'gear' and replaced_by is null
order by all
