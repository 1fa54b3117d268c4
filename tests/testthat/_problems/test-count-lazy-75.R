# Extracted from test-count-lazy.R:75

# 
# Failed to extract test: 
# Failed to find test at line 75.
