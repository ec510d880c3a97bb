"""Point files as people save them: reading any, and writing ours."""
