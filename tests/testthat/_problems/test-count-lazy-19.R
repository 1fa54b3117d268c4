# Extracted from test-count-lazy.R:19

# 
# Failed to extract test: 
# Failed to find test at line 19.
