# Extracted from test-count-lazy.R:108

# 
# Failed to extract test: 
# Failed to find test at line 108.
