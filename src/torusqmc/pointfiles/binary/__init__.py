"""Binary files: archives, arrays and workbooks."""
