# Extracted from test-input-sql.R:58

# 
# Failed to extract test: 
# Failed to find test at line 58.
