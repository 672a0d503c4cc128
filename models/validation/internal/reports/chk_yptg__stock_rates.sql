-- What follows within one row of the table of abundance: 1.8 beside a yield table, 2.2 under P*.
-- No report states natural mortality, but Z less F is 0.4 in every row.
{% set lb_per_kg = perch_lb_per_kg() %}
{% set formulas = [
    ('1.8', 'all', 'a', '1 - [s]'),
    ('1.8', 'all', 'u', '[f] * [a] / [z]'),
    ('1.8', 'all', 'biomass_now_million_lb', '[biomass_now_million_kg] * ' ~ lb_per_kg),
    ('1.8', 'ages', 'n_last_min', '[n_last] - [n_last_se]'),
    ('1.8', 'ages', 'n_last_max', '[n_last] + [n_last_se]'),
    ('1.8', 'ages', 'z', '[f] + 0.4'),
    ('1.8', 'ages', 's', 'exp(-[z])'),
    ('1.8', 'ages', 'biomass_now_million_kg', '[n_now] * [weight_kg]'),
    ('1.8', 'totals', 'z', '-ln([s])'),
    ('1.8', 'totals', 'f', '[z] - 0.4'),
    ('1.8', 'totals', 'weight_kg', '[biomass_now_million_kg] / [n_now]'),
    ('2.2', 'ages', 'n_mean', '([n_min] + [n_max]) / 2'),
    ('2.2', 'totals', 'u', '[catch_mean] / [n_mean]'),
    ('2.2', 'totals', 'catch_weight_kg', '[rah_mean] / [catch_mean] / ' ~ lb_per_kg),
] %}
with cells as (
    select
        *,
        table_id || ':' || {{ undated('cell') }} as address,
        {{ undated('column_name') }} as quantity,
        if(age is null, 'totals', 'ages') as row_kind
    from {{ ref('stg_yptg__cells') }}
    where table_id in ('1.8', '2.2')
)

{% for row in formulas %}
    {{ formula_checks(
        "cell.table_id = '{}' and '{}' in ('all', cell.row_kind) and cell.quantity = '{}'".format(*row),
        row[3]
    ) }}
    {{ 'union all' if not loop.last }}
{% endfor %}
