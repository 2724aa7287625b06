"""Tables of customers: CSV, workbooks and GeoJSON."""
