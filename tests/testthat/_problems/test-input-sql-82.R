# Extracted from test-input-sql.R:82

# 
# Failed to extract test: 
# Failed to find test at line 82.
