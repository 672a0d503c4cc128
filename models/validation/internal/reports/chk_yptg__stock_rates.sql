-- What follows within one row of Table 1.8 (2007) or Table 2.2 (2021). Neither report states
-- natural mortality, but Z less F is 0.4 in every row.
{% set lb_per_kg = perch_lb_per_kg() %}

with table_rows as (
    select
        report_id,
        table_id,
        unit,
        age_group,
        age,
        map(list(column_name), list(value)) as numbers,
        map(list(column_name), list(rounding)) as roundings
    from {{ ref('stg_yptg__cells') }}
    where table_id in ('1.8', '2.2')
    group by all
),

{% for year, table_id in [(2007, '1.8'), (2021, '2.2')] %}
    rows_{{ year }} as (
        select * from table_rows
        where table_id = '{{ table_id }}'
    ),

    ages_{{ year }} as (
        select * from rows_{{ year }}
        where age is not null
    ),

    totals_{{ year }} as (
        select * from rows_{{ year }}
        where age is null
    ),
{% endfor %}

checks as (
    {{ perch_formulas('rows_2007', {
        'a': '1 - [s]',
        'u': '[f] * [a] / [z]',
        'biomass_2007_million_lb': '[biomass_2007_million_kg] * ' ~ lb_per_kg
    }) }}
    union all
    {{ perch_formulas('ages_2007', {
        'n_2006_min': '[n_2006] - [n_2006_se]',
        'n_2006_max': '[n_2006] + [n_2006_se]',
        'z': '[f] + 0.4',
        's': 'exp(-[z])',
        'biomass_2007_million_kg': '[n_2007] * [weight_kg]'
    }) }}
    union all
    {{ perch_formulas('totals_2007', {
        'z': '-ln([s])',
        'f': '[z] - 0.4',
        'weight_kg': '[biomass_2007_million_kg] / [n_2007]'
    }) }}
    union all
    {{ perch_formulas('ages_2021', {'n_mean': '([n_min] + [n_max]) / 2'}) }}
    union all
    {{ perch_formulas('totals_2021', {
        'u': '[catch_mean] / [n_mean]',
        'catch_weight_kg': '[rah_mean] / [catch_mean] / ' ~ lb_per_kg
    }) }}
)

select * from checks
