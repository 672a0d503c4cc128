-- Figures that follow from others by a formula. The RAH tables' catch equations and the
-- recruitment regression are reconciled by the analyses that reproduce them.
{% set m = "'text:model/natural_mortality/value'" %}
with checks as (
    {{ walleye_formula(
        "cell.subject = 'abundance' and cell.column_name = 'survival'",
        "({next} - {recruits}) / {now}",
        {'now': "'abundance:' || cell.year || '/total'",
         'next': "'abundance:' || (cell.year + 1) || '/total'",
         'recruits': "'abundance:' || (cell.year + 1) || '/age_2'"}
    ) }}
    union all
    {{ walleye_formula(
        "cell.subject = 'abundance' and cell.column_name = 'f'",
        "-ln({survival}) - {m}",
        {'survival': "'abundance:' || cell.year || '/survival'", 'm': m}
    ) }}
    union all
    {{ walleye_formula(
        "cell.subject = 'abundance' and cell.column_name = 'exploitation'",
        "{f} / ({f} + {m}) * (1 - exp(-{f} - {m}))",
        {'f': "'abundance:' || cell.year || '/f'", 'm': m}
    ) }}
    union all
    -- Age 4 is fully selected, so its survival gives the highest exploitation rate.
    {{ walleye_formula(
        "cell.column_name = 'max_exploitation'",
        "(1 + {m} / ln({next} / {now})) * (1 - {next} / {now})",
        {'now': "'abundance:' || cell.year || '/age_4'",
         'next': "'abundance:' || (cell.year + 1) || '/age_5'", 'm': m}
    ) }}
    union all
    {{ walleye_formula(
        "cell.advice_year = 2026 and cell.keys['quantity'] = 'tac' and cell.agency is not null",
        "{tac} * {share} / 100",
        {'tac': "'tac_and_harvest:' || cell.year || '/tac/tac_area_total'",
         'share': "'text:allocation/' || cell.agency || '_pct/value'"}
    ) }}
    union all
    {{ walleye_formula(
        "cell.address = 'advice:limit_ssb_million_kg/reference_value'",
        "{unfished} * {limit} / 100",
        {'unfished': "'advice:unfished_ssb_million_kg/reference_value'",
         'limit': "'text:policy/limit_pct_of_unfished_ssb/value'"}
    ) }}
    union all
    {{ walleye_formula("cell.column_name = 'recruitment_year'", "cell.year + 2", {}) }}
    union all
    {{ walleye_formula("cell.cell = 'year_class/1999_age/value'", "2004 - 1999", {}) }}
    union all
    {{ walleye_formula(
        "cell.column_name in ('ln_trawl_index', 'ln_age_2_millions')",
        "ln({plain})",
        {'plain': "replace(cell.address, '/ln_', '/')"},
        'conversion'
    ) }}
    union all
    {{ walleye_formula(
        "cell.column_name = 'age_2_millions' and cell.year + 2 <= cell.advice_year",
        "{fish} / 1e6",
        {'fish': "'abundance:' || (cell.year + 2) || '/age_2'"},
        'cross_table'
    ) }}
    union all
    {{ walleye_formula(
        "cell.column_name = 'stock_millions' and cell.age is not null",
        "{fish} / 1e6",
        {'fish': "'abundance:' || cell.advice_year || '/age_' || replace(cell.row_name, '+', '_plus')"},
        'cross_table'
    ) }}
)

select * replace (round(computed, 9) as computed, round(tolerance, 9) as tolerance)
from checks
