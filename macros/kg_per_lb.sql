{% macro kg_per_lb() %}0.45359237::double{% endmacro %}


{# For `fact`: a harvest that is given in one unit of weight gets the other too. #}
{% macro in_both_weights() -%}
    {{ return({
        'harvest_lb': 'coalesce(harvest_lb, harvest_kg / ' ~ kg_per_lb() ~ ')',
        'harvest_kg': 'coalesce(harvest_kg, harvest_lb * ' ~ kg_per_lb() ~ ')',
    }) }}
{%- endmacro %}
