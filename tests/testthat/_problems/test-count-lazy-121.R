# Extracted from test-count-lazy.R:121

# 
# Failed to extract test: 
# Failed to find test at line 121.
