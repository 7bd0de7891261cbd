"""Now seisflow.linear."""
