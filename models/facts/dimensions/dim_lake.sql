select
    code as lake,
    name
from {{ ref('merged_codes') }}
where dimension = 'lake' and replaced_by is null
order by all
