insert into history.advice by name
select
    (select max(build_id) from history.builds) as build_id,
    *
from internal.advice_to_keep;

insert into history.advice_changes
with latest as (
    select * from history.advice
    where build_id = (select max(build_id) from history.builds)
),

previous as (
    select * from history.advice
    where build_id = (select max(build_id) - 1 from history.builds)
)

select
    stock_id,
    year,
    basis,
    quantity,
    previous.value as previous,
    latest.value as latest,
    unit
from latest
full join previous using (stock_id, year, basis, quantity, unit)
where
    (select count(*) from history.builds) > 1
    -- A difference in the last digits comes from the processor, not from the advice.
    and not coalesce(abs(latest.value - previous.value) <= 1e-9 * abs(previous.value), false)
order by all;
