# Extracted from test-input-sql.R:59

# 
# Failed to extract test: 
# Failed to find test at line 59.
