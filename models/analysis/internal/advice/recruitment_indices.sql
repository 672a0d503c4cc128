-- The indices that may forecast a refit's recruits. The legend of yptg-2021 rules out every named
-- series of its Appendix Table 3b, since their tows are already in the composite series.
with ruled_out as (
    select distinct
        'yellow_perch' as species,
        column_name as series
    from {{ ref('stg_yptg__cells') }}
    where table_id = 'appendix_3b'
)

select indices.*
from {{ ref('fct_survey_index') }} as indices
anti join ruled_out using (species, series)
order by all
