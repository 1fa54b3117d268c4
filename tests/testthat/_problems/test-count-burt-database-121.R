# Extracted from test-count-burt-database.R:121

# 
# Failed to extract test: 
# Failed to find test at line 121.
