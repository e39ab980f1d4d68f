"""Excel for Windows, through xlwings."""
