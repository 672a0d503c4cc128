-- A delivery is all that one fisher landed of a species at one place on one day, or on one ticket.
-- A line with neither fisher nor ticket stands alone.
select
    * exclude (ticket, round_mg),
    if(fisher is null and ticket is null, hash(random()), hash(fisher, ticket)) as delivery,
    count(*) as lines,
    sum(round_mg)::bigint as round_mg
from weighed_lines
group by all
