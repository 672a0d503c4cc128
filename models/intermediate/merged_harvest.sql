{{ with_user_rows(report_rows('harvest'), 'harvest') }}
