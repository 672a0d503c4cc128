"""One reader for CSV, TSV, Excel and Parquet tables, as people save them."""
