"""What stands in the way of a plan: proofs that there is none, and why customers are left out."""
