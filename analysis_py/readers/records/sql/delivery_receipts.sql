-- A delivery is all that one fisher landed of a species at one place on one day, or on one ticket.
-- A line with neither fisher nor ticket stands alone. Identities go no further than this step.
select
    is_readable,
    lake,
    species,
    date,
    management_unit,
    agency,
    gear,
    shed,
    area,
    record_type,
    count(*) as lines,
    count(round_mg) as weighed_lines,
    sum(round_mg)::bigint as round_mg
from weighed_lines
group by
    is_readable, lake, species, date, management_unit, agency, gear, shed, area, record_type,
    if(fisher is null and ticket is null, hash(random()), hash(fisher, ticket))
