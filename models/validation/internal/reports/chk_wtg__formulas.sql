-- Figures that follow from others by a formula. The RAH tables' catch equations and the
-- recruitment regression are reconciled by the analyses that reproduce them. A setting that the
-- prose states, such as M or a quota share, is exact.
{% set m = "'text:model/natural_mortality/value'" %}
{% set next_year = "'abundance:' || (cell.year + 1)" %}
with cells as (
    select * from {{ ref('stg_wtg__cells') }}
)

{{ formula_checks(
    "cell.subject = 'abundance' and cell.column_name = 'survival'",
    "([later] - [recruits]) / [total]",
    {'later': next_year ~ " || '/total'", 'recruits': next_year ~ " || '/age_2'"}
) }}
union all
{{ formula_checks(
    "cell.subject = 'abundance' and cell.column_name = 'f'", "-ln([survival]) - m.value", {'m': m}
) }}
union all
{{ formula_checks(
    "cell.subject = 'abundance' and cell.column_name = 'exploitation'",
    "[f] / ([f] + m.value) * (1 - exp(-[f] - m.value))",
    {'m': m}
) }}
union all
-- Age 4 is fully selected, so its survival gives the highest exploitation rate.
{{ formula_checks(
    "cell.column_name = 'max_exploitation'",
    "(1 + m.value / ln([later] / [age_4])) * (1 - [later] / [age_4])",
    {'later': next_year ~ " || '/age_5'", 'm': m}
) }}
union all
-- The report of the sliding F policy spans years with other shares.
{{ formula_checks(
    "cell.advice_method != 'sliding_f' and cell.keys['quantity'] = 'tac' and cell.agency is not null",
    "[tac_area_total] * share.value / 100",
    {'share': "'text:allocation/' || cell.agency || '_pct/value'"}
) }}
union all
{{ formula_checks(
    "cell.address = 'advice:limit_ssb_million_kg/reference_value'",
    "[unfished] * share.value / 100",
    {'unfished': "'advice:unfished_ssb_million_kg/reference_value'",
     'share': "'text:policy/limit_pct_of_unfished_ssb/value'"}
) }}
union all
{{ formula_checks("cell.column_name = 'recruitment_year'", "cell.year + 2") }}
union all
{{ formula_checks(
    "regexp_full_match(cell.cell, 'year_class/[0-9]+_age/value')",
    "cell.advice_year - 1 - regexp_extract(cell.cell, '\\d+')::integer"
) }}
union all
{{ formula_checks(
    "cell.column_name in ('ln_trawl_index', 'ln_age_2_millions')",
    "ln([plain])",
    {'plain': "replace(cell.address, '/ln_', '/')"},
    'conversion'
) }}
union all
{{ formula_checks(
    "cell.column_name = 'age_2_millions' and cell.year + 2 <= cell.advice_year",
    "[fish] / 1e6",
    {'fish': "'abundance:' || (cell.year + 2) || '/age_2'"},
    'cross_table'
) }}
union all
{{ formula_checks(
    "cell.column_name = 'stock_millions' and cell.age is not null",
    "[fish] / 1e6",
    {'fish': "'abundance:' || cell.advice_year || '/age_' || replace(cell.row_name, '+', '_plus')"},
    'cross_table'
) }}
