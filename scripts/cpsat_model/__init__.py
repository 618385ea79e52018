"""The CP-SAT model behind scripts/cpsat."""
