{{ unbundle('user_data', 'biology_at_age') }}
order by all
