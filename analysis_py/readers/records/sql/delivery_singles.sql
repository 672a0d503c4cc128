-- Without a fisher or ticket column, every line is a delivery.
select
    * exclude (fisher),
    null as landed_by,
    false as has_fisher,
    1 as lines
from weighed_lines
