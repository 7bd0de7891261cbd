"""What each report holds, and in which order."""
