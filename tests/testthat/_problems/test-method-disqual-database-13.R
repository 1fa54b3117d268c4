# Extracted from test-method-disqual-database.R:13

# 
# Failed to extract test: 
# Failed to find test at line 13.
