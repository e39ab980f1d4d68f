"""Reading workbooks as people save them, and writing values into them, whole or not at all."""
