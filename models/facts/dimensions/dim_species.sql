select
    code as species,
    name
from {{ ref('merged_codes') }}
where dimension = 'species' and replaced_by is null
order by all
