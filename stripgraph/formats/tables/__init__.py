"""Edge lists, CSV and TSV: tables with an edge in each row."""
