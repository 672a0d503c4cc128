{{ with_user_rows(report_rows('published_estimates'), 'published_estimates') }}
