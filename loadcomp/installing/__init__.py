"""Gets loadcomp aboard, starts it at boot, and changes one version for another."""
