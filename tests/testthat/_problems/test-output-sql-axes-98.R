# Extracted from test-output-sql-axes.R:98

# 
# Failed to extract test: 
# Failed to find test at line 98.
