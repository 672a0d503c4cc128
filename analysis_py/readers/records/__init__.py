"""Raw records, aggregated in SQL to what the assessments use."""
