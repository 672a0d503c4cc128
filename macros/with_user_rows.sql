{# What goes into the merge: seeds, then reports by year, then a user's rows. #}

{# The key that the field dictionary gives a table, named as a model or as in a data folder. #}
{% macro key_of(name) -%}
    {%- for node in (graph.nodes.values() if execute else []) if node.fqn[1] == 'facts'
        and node.config.meta.key and name in (node.name, node.config.meta.input) %}
        {{ return(node.config.meta.key) }}
    {%- endfor %}
    {{ exceptions.raise_compiler_error(name ~ ' has no meta.key in its YAML.') if execute }}
    {{ return(['source']) }}
{%- endmacro %}


{# Every report's rows of a fact. `is_newest_printed` marks those in force but for a user's. #}
{% macro report_rows(name) -%}
    (
        select
            staged.*,
            reports.year as precedence,
            precedence = max(precedence) over (
                partition by staged."{{ key_of(name) | join('", staged."') }}"
            ) as is_newest_printed
        from ({{ of_each_family(name) }}) as staged
        inner join {{ ref('stg_reports') }} as reports on staged.source_report_id = reports.report_id
    )
{%- endmacro %}


{# A user's rows, ranked above any report's year, and the shipped ones. #}
{% macro stacked(user_rows, shipped) -%}
    (
        select *, true as is_from_user, 10000 as precedence from ({{ user_rows }})
        union all by name
        select *, false as is_from_user from {{ shipped }}
    )
{%- endmacro %}


{# The merge of `shipped` (a table or CTE) with the table `name` of a data folder. #}
{% macro with_user_rows(shipped, name, keys=none) -%}
    select * exclude (precedence)
    from ({{ merged(stacked(unbundle('user_data', name), shipped), keys or key_of(name)) }})
{%- endmacro %}


{# The merge of a fact that only reports give. #}
{% macro of_reports_alone(name) -%}
    select * exclude (precedence), false as is_from_user
    from ({{ merged(report_rows(name), key_of(name)) }})
{%- endmacro %}


{# The facts that a report can give. Each has a model merged_<name>. #}
{% macro merged_facts() -%}
    {{ return([
        'agency_harvest', 'allocation', 'area_harvest', 'catch_rate', 'effort', 'harvest',
        'harvest_at_age', 'index_net_sets', 'mean_age', 'published_estimates', 'survey_index',
        'unaccounted_harvest',
    ]) }}
{%- endmacro %}
