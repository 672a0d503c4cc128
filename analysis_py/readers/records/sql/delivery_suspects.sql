-- The first rows that could not be read, as the file has them.
with packed as (
    select
        is_readable,
        "row",
        struct_pack(*columns('^([0-9]+|row|is_ragged)$')) as cells
    from delivery_lines
)

select
    count(*) filter (where not is_readable) as unread,
    max("row") filter (where is_readable) as last_good_row,
    min_by(cells, "row", 2000) filter (where not is_readable) as suspects
from packed
