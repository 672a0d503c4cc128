{{ of_reports_alone('published_estimates') }}
