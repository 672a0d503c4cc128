-- Each survey's strata; one that has none is a single stratum. A combined survey has its members'.
with own as (
    select
        lake,
        survey,
        coalesce(strata.stratum, '') as stratum,
        coalesce(strata.area_km2, designs.area_km2) as area_km2,
        coalesce(designs.unsampled_stratum, 'reweight') as unsampled_stratum,
        sets.combined_survey,
        coalesce(strata.source, designs.source) as source
    from sets
    left join strata using (lake, survey)
    left join survey_designs as designs using (lake, survey)
    group by all
)

select
    * exclude (combined_survey),
    survey as member_survey,
    stratum <> '' as is_stratified
from own
union all by name
select
    * exclude (combined_survey) replace (combined_survey as survey),
    own.survey as member_survey,
    true as is_stratified
from own
where combined_survey is not null
