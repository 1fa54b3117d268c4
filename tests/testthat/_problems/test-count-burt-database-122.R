# Extracted from test-count-burt-database.R:122

# 
# Failed to extract test: 
# Failed to find test at line 122.
