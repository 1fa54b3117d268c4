# Extracted from test-count-lazy.R:99

# 
# Failed to extract test: 
# Failed to find test at line 99.
