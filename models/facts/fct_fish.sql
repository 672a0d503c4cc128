select
    {{ declared_columns() }}
from ({{ unbundle('user_data', 'fish') }})
