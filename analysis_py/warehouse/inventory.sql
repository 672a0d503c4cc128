with column_comments as (
    select
        table_oid,
        string_agg(
            format(
                'comment on column "{}"."{}"."{}" is ''{}'';',
                schema_name, table_name, column_name, replace(comment, '''', '''''')
            ),
            '' order by column_index
        ) as statements
    from duckdb_columns()
    where comment is not null
    group by table_oid
),

items (database_name, kind, schema_name, name, definition) as (
    select
        database_name,
        'table',
        schema_name,
        table_name,
        concat(
            sql,
            format(
                'comment on table "{}"."{}" is ''{}'';',
                schema_name, table_name, replace(comment, '''', '''''')
            ),
            statements
        )
    from duckdb_tables()
    left join column_comments using (table_oid)
    union all
    select
        database_name,
        'view',
        schema_name,
        view_name,
        sql
    from duckdb_views()
    where not internal
    union all
    select
        database_name,
        'macro',
        schema_name,
        function_name,
        string_agg(macro_definition order by macro_definition)
    from duckdb_functions()
    where not internal
    group by all
    union all
    select
        database_name,
        'sequence',
        schema_name,
        sequence_name,
        sql
    from duckdb_sequences()
    union all
    select
        database_name,
        'type',
        schema_name,
        type_name,
        concat(logical_type, labels::varchar)
    from duckdb_types()
    where not internal
    union all
    select
        database_name,
        'index',
        schema_name,
        index_name,
        sql
    from duckdb_indexes()
    union all
    select
        database_name,
        'trigger',
        schema_name,
        trigger_name,
        sql
    from duckdb_triggers()
    union all
    select
        database_name,
        'schema',
        '',
        schema_name,
        ''
    from duckdb_schemas()
    where schema_name != 'main'
)

select * exclude (database_name) from items
where database_name = current_database()
order by all
