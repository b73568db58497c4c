"""Studies: many runs on Dask, summed up in a table and a finding."""
