select
    code::integer as management_unit,
    name
from {{ ref('merged_codes') }}
where dimension = 'management_unit' and replaced_by is null
order by all
