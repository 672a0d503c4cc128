{# dbt makes a table under another name, renames it and drops a backup. A table that is not there
   yet needs none of that, which is a quarter of the time of a small model. #}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% if load_cached_relation(this) or pre_hooks or post_hooks
        or config.get('indexes') or config.get('grants') %}
        {{ return(dbt.materialization_table_duckdb()) }}
    {% endif %}
    {% set table = this.incorporate(type='table') %}
    {% call statement('main', language=model.language) -%}
        {{ create_table_as(false, table, compiled_code, model.language) }}
    {%- endcall %}
    {% do persist_docs(table, model) %}
    {% do adapter.commit() %}
    {{ return({'relations': [table]}) }}
{% endmaterialization %}
