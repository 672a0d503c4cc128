{{ with_user_rows(report_rows('allocation'), 'allocation') }}
