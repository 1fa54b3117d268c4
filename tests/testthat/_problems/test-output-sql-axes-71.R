# Extracted from test-output-sql-axes.R:71

# 
# Failed to extract test: 
# Failed to find test at line 71.
