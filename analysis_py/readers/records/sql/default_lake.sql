-- One row: the lake of deliveries that name none.
select (
    select lake from delivery_defaults
    where is_default_lake::boolean
) as lake
