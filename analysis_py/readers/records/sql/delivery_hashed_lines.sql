-- Identities become hashes before anything is grouped, since a grouping may spill to disk.
select
    * replace (
        if(fisher is null, null, hash(fisher)) as fisher,
        if(ticket is null, null, hash(ticket)) as ticket
    )
from read_lines
