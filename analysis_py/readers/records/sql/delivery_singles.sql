-- Without a fisher or ticket column, every line is a delivery.
select
    *,
    1 as lines,
    (round_mg is not null)::integer as weighed_lines
from weighed_lines
