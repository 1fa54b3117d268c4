# Extracted from test-count-burt-database.R:156

# 
# Failed to extract test: 
# Failed to find test at line 156.
