# Extracted from test-count-burt-database.R:13

# 
# Failed to extract test: 
# Failed to find test at line 13.
