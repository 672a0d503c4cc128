{# A fact's rows, and a row without values for each fishery that a data folder's new year lacks
   though the reports' last year before it had one. A total over a partly entered year is then
   unknown, not too low. `amount` is the fact's value; `kept` are columns to carry into a gap. #}
{% macro with_gaps(name, amount, kept=[]) -%}
with facts as (
    select * from {{ ref('fct_' ~ name) }}
),

reported as (
    select * from {{ ref('merged_' ~ name) }}
    where is_newest_printed
),

new_years as (
    select distinct species, lake, year from facts
    anti join reported using (species, lake, year)
),

expected as (
    select new_years.year, reported.* exclude (year)
    from new_years
    inner join reported using (species, lake)
    where reported.year < new_years.year and {{ amount }} > 0
    qualify reported.year = max(reported.year) over (partition by species, lake, new_years.year)
)

select * from facts
union all by name
select species, lake, year, management_unit, agency, gear{% for column in kept %}, {{ column }}{% endfor %}
from expected
where not exists (
    select 1 from facts
    where
        (facts.species, facts.lake, facts.year) = (expected.species, expected.lake, expected.year)
        and (facts.management_unit is null or facts.management_unit = expected.management_unit)
        and (facts.agency is null or facts.agency = expected.agency)
        -- Commercial gears come and go, and their meshes may be given apart or together.
        and (facts.gear is null or (facts.gear = 'sport') = (expected.gear = 'sport'))
)
{%- endmacro %}
