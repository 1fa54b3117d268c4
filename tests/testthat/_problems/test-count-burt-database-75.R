# Extracted from test-count-burt-database.R:75

# 
# Failed to extract test: 
# Failed to find test at line 75.
