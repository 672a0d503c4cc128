{# One column for each of `names`, from the rows of `cells` (keys, column_name, value). #}
{% macro spread(cells, keys, names) -%}
    select
        {{ keys | join(', ') }},
        {%- for name in names %}
        max(value) filter (where column_name = '{{ name }}') as {{ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    from {{ cells }}
    group by {{ keys | join(', ') }}
{%- endmacro %}


{# The layout of walleye Tables 2, 3, 4 and 7. #}
{% macro walleye_by_fishery(measure, with_all_gears=false) -%}
with cells as (
    select * from {{ ref('walleye_fishery_cells') }}
    where measure = '{{ measure }}'
)

{{ spread('cells', ['year'], [
    'mu1_oh_sport', 'mu1_mi_sport', 'mu1_on_sport', 'mu1_total_sport',
    'mu2_oh_sport', 'mu2_on_sport', 'mu2_total_sport',
    'mu3_oh_sport', 'mu3_on_sport', 'mu3_total_sport',
    'mu4_on_sport', 'mu4_pa_sport', 'mu4_ny_sport', 'mu4_total_sport', 'lake_total_sport',
    'mu1_on_commercial', 'mu2_on_commercial', 'mu3_on_commercial', 'mu4_on_commercial',
    'lake_total_commercial',
] + (['lake_total_all'] if with_all_gears else [])) }}
order by year
{%- endmacro %}


{# The layout of walleye Tables 5 and 6. #}
{% macro walleye_by_age(value) -%}
with cells as (
    select
        *,
        concat_ws(
            '_',
            coalesce(lower(agency), 'total'),
            case gear when 'gill_net' then 'commercial' else coalesce(gear, 'all') end
        ) as column_name,
        {{ value }} as value
    from {{ ref('erie_age_rows') }}
    where species = 'walleye' and (agency is not null or level not in ('fishery', 'agency'))
        and (management_unit is not null or level in ('agency', 'lake', 'lake_all_gears'))
),

wide as (
    {{ spread('cells', ['year', 'management_unit', 'age', 'age_group'], [
        'on_commercial', 'oh_sport', 'mi_sport', 'ny_sport', 'pa_sport', 'on_sport',
        'total_sport', 'total_all',
    ]) }}
)

select * exclude (age) from wide
order by year, management_unit, age, age_group
{%- endmacro %}


{# The layout of perch Tables 1.2 to 1.5. #}
{% macro perch_by_fishery(management_unit, fisheries) -%}
with cells as (
    select * from {{ ref('perch_fishery_cells') }}
    where management_unit = {{ management_unit }}
)

{{ spread('cells', ['measure', 'year'], fisheries + ['total']) }}
order by list_position(['harvest_lb', 'harvest_tonnes', 'effort', 'rate'], measure), year
{%- endmacro %}


{# Cells of abundance from age 2 to `plus_age`, for the reports and fits that reach that age. #}
{% macro abundance_cells(estimates, plus_age) -%}
    select
        * exclude (age, estimate, label),
        if(age >= {{ plus_age }}, 'age_{{ plus_age }}_plus', 'age_' || age) as column_name,
        {{ sum_if_known('estimate') }} as value
    from (
        select * from {{ estimates }}
        where label = 'abundance' and age >= 2
        qualify max(age) over (partition by stock_id, estimated_by) >= {{ plus_age }}
    )
    group by all
{%- endmacro %}
