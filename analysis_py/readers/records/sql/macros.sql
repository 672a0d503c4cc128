-- Goodman's unbiased variance of the product of two independent estimates.
create or replace macro product_variance(x, x_variance, y, y_variance) as
(x ^ 2 * y_variance + y ^ 2 * x_variance - x_variance * y_variance);

create or replace macro sum_if_known(x) as (if(count(x) = count(*), sum(x), null));
