-- The first rows that could not be read, as the file has them.
select
    count(*) filter (where not is_readable) as unread,
    max("row") filter (where is_readable) as last_good_row,
    min_by(struct_pack(*columns('^([0-9]+|row|is_ragged)$')), "row", 2000)
    filter (where not is_readable) as suspects
from delivery_lines
