{{ listed_reports() }}
