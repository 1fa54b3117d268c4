# Extracted from test-count-burt-database.R:187

# 
# Failed to extract test: 
# Failed to find test at line 187.
