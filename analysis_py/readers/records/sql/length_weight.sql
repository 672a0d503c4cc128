-- For each curve of curve_fish, the log-log regression of weight on length. The mean weight in g
-- at a length is factor x length ^ slope.
with weighed as (
    select
        curve,
        length_mm,
        ln(length_mm) as x,
        ln(weight_g) as y,
        unnest(range(ceil("count")::bigint)) as copy_number
    from curve_fish
    where weight_g > 0 and length_mm > 0
)

select
    curve,
    regr_slope(y, x) as slope,
    exp(regr_intercept(y, x) + var_samp(y) * (1 - regr_r2(y, x)) / 2) as factor
from weighed
group by curve
having count(distinct length_mm) >= 10
