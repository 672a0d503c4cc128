{{ unbundle('user_data', 'fish') }}
