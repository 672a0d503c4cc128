-- Each stratum's weight in a series and year: its share of the area. The part of a stratum that
-- lies in a place is the share of its sets that do: that year's, or all years' if it had none.
with sampled as (
    select
        species,
        lake,
        survey,
        series_ending,
        year,
        member_survey,
        stratum,
        count(*) as sets
    from set_levels
    group by all
),

series as (
    select distinct
        species,
        lake,
        survey,
        series_ending
    from sampled
),

years as (
    select distinct
        species,
        lake,
        survey,
        year
    from sampled
),

cells as (
    select
        * exclude (sets),
        coalesce(sampled.sets, 0) as sets
    from series
    inner join years using (species, lake, survey)
    inner join design_strata using (lake, survey)
    left join sampled using (species, lake, survey, series_ending, year, member_survey, stratum)
),

placed as (
    select
        *,
        sum(sets) filter (where series_ending = '') over this_year as sets_anywhere,
        case
            when series_ending = '' then 1
            when sets_anywhere > 0 then sets / sets_anywhere
            else
                sum(sets) over this_place
                / nullif(sum(sets) filter (where series_ending = '') over this_stratum, 0)
        end as share_in_place,
        case
            when sets > 0 then 'sampled'
            -- A member that did not sail at all has not shown that its waters are empty.
            when unsampled_stratum = 'zero' and sum(sets) over this_member = 0 then 'reweight'
            else unsampled_stratum
        end as treatment
    from cells
    window
        this_member as (partition by species, lake, survey, member_survey, year),
        this_stratum as (partition by species, lake, survey, member_survey, stratum),
        this_year as (partition by species, lake, survey, member_survey, stratum, year),
        this_place as (partition by species, lake, survey, member_survey, stratum, series_ending)
)

select
    * exclude (unsampled_stratum, sets_anywhere, share_in_place),
    if(treatment = 'reweight', 0, coalesce(area_km2, 1) * share_in_place) as counted_km2,
    if(
        bool_or(treatment = 'no_index') over this_index,
        null,
        counted_km2 / sum(counted_km2) over this_index
    ) as weight,
    -- What one of its sets counts for, where all of the year's sets would count 1 each.
    weight * sum(sets) over this_index / nullif(sets, 0) as set_weight
from placed
where share_in_place > 0
window this_index as (partition by species, lake, survey, series_ending, year)
qualify sum(sets) over this_index > 0
