{# dbt's own always makes a table under another name, renames it and drops a backup, which is a
   quarter of the time of a small model. This one does so only to replace a table. #}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set old = load_cached_relation(this) %}
    {% set table = this.incorporate(type='table') %}
    {% set draft = make_intermediate_relation(table) if old else table %}
    {% do drop_relation_if_exists(load_cached_relation(draft)) %}
    {% do run_hooks(pre_hooks, inside_transaction=false) %}
    {% do run_hooks(pre_hooks, inside_transaction=true) %}

    {% call statement('main', language=model.language) -%}
        {{ create_table_as(false, draft, compiled_code, model.language) }}
    {%- endcall %}
    {% if old %}
        {% do adapter.drop_relation(old) %}
        {% do adapter.rename_relation(draft, table) %}
    {% endif %}

    {% do create_indexes(table) %}
    {% do run_hooks(post_hooks, inside_transaction=true) %}
    {% do persist_docs(table, model) %}
    {% do adapter.commit() %}
    {% do run_hooks(post_hooks, inside_transaction=false) %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}
