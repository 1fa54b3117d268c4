# Extracted from test-count-lazy.R:95

# 
# Failed to extract test: 
# Failed to find test at line 95.
