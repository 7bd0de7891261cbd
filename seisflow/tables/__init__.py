"""Tables of numbers as people save them. Records, suites and spectra are all read through here."""
