# Extracted from test-input-sql.R:80

# 
# Failed to extract test: 
# Failed to find test at line 80.
