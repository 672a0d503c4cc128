-- Every analysis refs this model, so none runs on data that failed an expectation.
with failures as (
    select
        count(*) as failed,
        string_agg(
            format('{}: expected {}. Failed: {}', "table", expectation, what_failed), chr(10)
            order by "table", expectation
        ) as message
    from {{ ref('data_quality') }}
    where not success
)

select if(failed = 0, true, error('The data failed validation.' || chr(10) || message)) as passed
from failures
