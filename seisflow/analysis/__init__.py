"""Old homes of what the study scripts of the first release import, so that copies of them keep running."""
