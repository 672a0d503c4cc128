{{ unbundle('user_data', 'survey_at_age') }}
order by all
