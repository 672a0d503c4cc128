-- The perch reports' recruitment models, with each series under its name in the index tables.
-- A null series is the intercept.
with terms as (
    select
        report_id,
        'erie_perch_mu' || management_unit as stock_id,
        if(column_name = 'slope', 'through_origin', 'multi_model') as method,
        keys['unit'] || '/' || keys['series'] as row_name,
        nullif(keys['series'], 'intercept') as printed_name,
        value as coefficient
    from {{ ref('stg_yptg__cells') }}
    where table_id = 'appendix_2' and column_name in ('slope', 'estimate')
)

select
    * exclude (printed_name),
    case method
        when 'through_origin' then regexp_replace(printed_name, '^ONS', 'ONTS')
        -- Only the depth-stratified versions, marked B, of Ohio's central basin trawls are printed.
        else regexp_replace(printed_name, '^(OHF[23][01])A?$', '\1B')
    end as series
from terms
