{% macro kg_per_lb() %}0.45359237::double{% endmacro %}
