"""Figures and the HTML report. They read the results, and no proof reads them."""
