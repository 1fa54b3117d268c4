# Extracted from test-output-sql-axes.R:27

# 
# Failed to extract test: 
# Failed to find test at line 27.
