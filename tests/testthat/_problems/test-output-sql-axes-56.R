# Extracted from test-output-sql-axes.R:56

# 
# Failed to extract test: 
# Failed to find test at line 56.
