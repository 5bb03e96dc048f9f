"""report.html and summary.csv."""
