-- Without a fisher or ticket column, every line is a delivery.
select
    * exclude (ticket),
    null as delivery,
    1 as lines
from weighed_lines
