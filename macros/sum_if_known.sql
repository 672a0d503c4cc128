{# A total is unknown if any of its parts is. Ordered, so that two builds agree to the last bit. #}
{% macro sum_if_known(value) -%}
    if(count({{ value }}) = count(*), sum({{ value }} order by {{ value }}), null)
{%- endmacro %}
