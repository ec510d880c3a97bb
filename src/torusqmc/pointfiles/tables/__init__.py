"""Text whose fields stand in lines, with titles, counts and a header above them."""
