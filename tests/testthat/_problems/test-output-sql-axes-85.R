# Extracted from test-output-sql-axes.R:85

# 
# Failed to extract test: 
# Failed to find test at line 85.
