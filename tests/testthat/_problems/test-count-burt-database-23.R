# Extracted from test-count-burt-database.R:23

# 
# Failed to extract test: 
# Failed to find test at line 23.
