# Extracted from test-output-sql-axes.R:112

# 
# Failed to extract test: 
# Failed to find test at line 112.
