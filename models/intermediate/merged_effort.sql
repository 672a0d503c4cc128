{{ with_user_rows(report_rows('effort'), 'effort') }}
