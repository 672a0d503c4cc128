{{ with_user_rows(report_rows('mean_age'), 'mean_age') }}
