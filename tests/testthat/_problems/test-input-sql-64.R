# Extracted from test-input-sql.R:64

# 
# Failed to extract test: 
# Failed to find test at line 64.
