# Extracted from test-count-lazy.R:83

# 
# Failed to extract test: 
# Failed to find test at line 83.
