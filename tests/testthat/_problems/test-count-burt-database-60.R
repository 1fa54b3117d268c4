# Extracted from test-count-burt-database.R:60

# 
# Failed to extract test: 
# Failed to find test at line 60.
