{{ unbundle('user_data', 'tag_recoveries') }}
order by all
