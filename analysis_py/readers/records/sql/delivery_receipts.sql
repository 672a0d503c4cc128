-- A delivery is all that one fisher landed of a species at one place on one day, or on one ticket.
-- A line with neither fisher nor ticket stands alone.
select
    * exclude (fisher, round_mg),
    if(fisher is null and ticket is null, hash(random()), hash(fisher)) as landed_by,
    fisher is not null as has_fisher,
    count(*) as lines,
    sum(round_mg)::bigint as round_mg
from weighed_lines
group by all
