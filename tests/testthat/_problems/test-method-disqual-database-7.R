# Extracted from test-method-disqual-database.R:7

# 
# Failed to extract test: 
# Failed to find test at line 7.
