"""Binary files that hold a graph's text or table: archives, workbooks and Parquet."""
