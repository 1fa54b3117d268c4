# Extracted from test-count-lazy.R:36

# 
# Failed to extract test: 
# Failed to find test at line 36.
