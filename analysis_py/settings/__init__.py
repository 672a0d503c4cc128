"""What an assessment's YAML file may say. Light to import, so checking a folder is quick."""
