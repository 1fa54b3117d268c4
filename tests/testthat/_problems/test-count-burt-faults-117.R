# Extracted from test-count-burt-faults.R:117

# 
# Failed to extract test: 
# Failed to find test at line 117.
