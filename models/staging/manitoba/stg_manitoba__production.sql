-- The surplus production results, in kg and fractions. `rounding` is that of the same number.
with cells as (
    select
        report_id,
        report_year,
        table_id,
        cell,
        keys['species'] as species,
        nullif(keys['area'], 'lake') as area,
        keys['index_used'] as index_used,
        regexp_replace(keys['quantity'], '_(t|pct)$', '') as quantity,
        column_name as statistic,
        case
            when ends_with(keys['quantity'], '_t') then 1000
            when ends_with(keys['quantity'], '_pct') then 0.01
            else 1
        end as factor,
        value,
        rounding,
        source
    from {{ ref('stg_manitoba__cells') }}
    where table_id = 'text_production' and printed_text is not null
),

-- The text states a probability in either direction.
directed as (
    select
        *,
        regexp_matches(quantity, '^p_(f_above|b_below)') as is_complement
    from cells
)

select
    report_id,
    report_year,
    table_id,
    cell,
    species,
    area,
    index_used,
    regexp_replace(
        replace(replace(quantity, 'f_above', 'f_below'), 'b_below', 'b_above'),
        '^p_', 'probability_'
    ) as label,
    statistic,
    round(if(is_complement, 1 - value * factor, value * factor), 8) as value,
    rounding * factor as rounding,
    factor,
    source
from directed
