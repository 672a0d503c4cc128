-- Not in user_data.py, where dbt would put the path into Python code without escaping it.
select path from {{ source('percid', 'data_folder') }}
