# Extracted from test-count-lazy.R:96

# 
# Failed to extract test: 
# Failed to find test at line 96.
