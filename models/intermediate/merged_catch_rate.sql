{{ with_user_rows(report_rows('catch_rate'), 'catch_rate') }}
