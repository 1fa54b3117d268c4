# Extracted from test-output-sql-axes.R:43

# 
# Failed to extract test: 
# Failed to find test at line 43.
