select
    code as agency,
    name
from {{ ref('merged_codes') }}
where dimension = 'agency' and replaced_by is null
order by all
