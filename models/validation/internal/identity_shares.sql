select
    'shares' as identity,
    concat_ws('/', species, lake, year, management_unit) as subject,
    bool_or(is_from_user) as is_from_user,
    abs(sum(share) - 1) as miss,
    -- The reports print shares to a tenth of a percent at worst.
    0.0005 * count(*) + 1e-9 as allowed,
    format(
        '{}, column ''share'': the shares of {} sum to {}, not 1.'
        || ' Give every agency''s share for that year.',
        first(source order by not is_from_user, length(source), source),
        concat_ws('/', species, lake, year, management_unit),
        round(sum(share), 4)
    ) as finding
from {{ ref('merged_allocation') }}
where replaced_by is null and share is not null
group by species, lake, year, management_unit
