{{ unbundle('user_data', 'tag_releases') }}
order by all
