# Extracted from test-count-lazy.R:44

# 
# Failed to extract test: 
# Failed to find test at line 44.
