{{ with_user_rows(report_rows('area_harvest'), 'area_harvest') }}
