# Extracted from test-count-lazy.R:130

# 
# Failed to extract test: 
# Failed to find test at line 130.
