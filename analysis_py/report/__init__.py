"""The assessment report: one offline HTML page, drawn from the warehouse alone."""
