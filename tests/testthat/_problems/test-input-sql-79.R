# Extracted from test-input-sql.R:79

# 
# Failed to extract test: 
# Failed to find test at line 79.
