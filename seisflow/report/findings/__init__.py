"""What the results say: demand against the design and the rules, the verdict and its cautions."""
