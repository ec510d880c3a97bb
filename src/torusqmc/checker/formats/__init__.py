"""The check `format`: a typed record for each kind of stored file, and its reader."""
