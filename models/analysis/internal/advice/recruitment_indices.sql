-- The indices that may forecast a refit's recruits: none whose tows another series already holds.
with ruled_out as (
    select * from {{ ref('merged_survey_index') }}
    where is_in_composite
)

select indices.*
from {{ ref('fct_survey_index') }} as indices
anti join ruled_out using (species, series)
order by all
