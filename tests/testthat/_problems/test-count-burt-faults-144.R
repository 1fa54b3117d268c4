# Extracted from test-count-burt-faults.R:144

# 
# Failed to extract test: 
# Failed to find test at line 144.
