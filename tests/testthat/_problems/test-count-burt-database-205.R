# Extracted from test-count-burt-database.R:205

# 
# Failed to extract test: 
# Failed to find test at line 205.
