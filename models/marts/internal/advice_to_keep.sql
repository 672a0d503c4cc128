-- What each build adds to history.advice. One number a row, so that a later release can keep more
-- without changing the stored table.
with from_rah as (
    select * from {{ ref('rah') }}
    unpivot (value for quantity in (target_f, rah_min, rah_mean, rah_max, tac_min, tac_max))
)

select
    stock_id,
    year,
    basis,
    quantity,
    value,
    if(quantity = 'target_f', 'per_year', unit) as unit
from from_rah
union all by name
select
    stock_id,
    year,
    basis,
    'msy' as quantity,
    msy as value,
    unit
from {{ ref('msy_advice') }}
where is_most_precautionary
order by all
