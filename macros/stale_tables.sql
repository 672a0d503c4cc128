{# Plain dbt writes straight into the warehouse, so a run that fails, is killed or selects a part
   leaves some tables older than those they are made from. internal.stale_tables names them, and
   warehouse/connection.py refuses a file that has any. #}

{# Before a run: what it will build, and all that is made from that. #}
{% macro mark_stale() -%}
    {%- if execute and project_name != 'percid' -%}
        {{ exceptions.raise_compiler_error(
            'percid is not a dbt package: as one it would lose the types of its seeds. Run'
            ~ ' "percid build", and attach the warehouse to your project as docs/dbt.md shows.'
        ) }}
    {%- endif -%}
    {%- set nodes = [] -%}
    {%- for node in (graph.nodes.values() if execute else [])
        if node.resource_type in ('seed', 'model') -%}
        {%- do nodes.append({
            'id': node.unique_id,
            'parents': node.depends_on.get('nodes', []),
            'is_selected': node.unique_id in selected_resources,
            'is_stored': node.config.materialized != 'ephemeral',
            'table_name': node.alias,
            'is_in_main': node.schema == target.schema,
        }) -%}
    {%- endfor -%}
    create schema if not exists internal;
    create table if not exists internal.stale_tables (
        id varchar, table_name varchar, is_in_main boolean
    );
    create or replace table internal.stale_tables as
    with recursive nodes as materialized (
        select
            unnest(from_json('{{ tojson(nodes) | replace("'", "''") }}', '[{
                "id": "varchar", "parents": ["varchar"], "is_selected": "boolean",
                "is_stored": "boolean", "table_name": "varchar", "is_in_main": "boolean"
            }]'), max_depth := 2)
    ),

    reached as (
        select id from nodes
        where is_selected
        union
        select nodes.id from nodes
        inner join reached on list_contains(nodes.parents, reached.id)
    )

    select
        id,
        table_name,
        is_in_main
    from nodes
    where is_stored and id in (select id from reached union select id from internal.stale_tables)
{%- endmacro %}


{# After a run: what it has built. #}
{% macro unmark_built(results) -%}
    delete from internal.stale_tables
    where id in (
        {%- for result in (results if execute and results else []) if result.status == 'success' %}
        '{{ result.node.unique_id | replace("'", "''") }}',
        {%- endfor %}
        ''
    )
{%- endmacro %}
