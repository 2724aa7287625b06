"""What happens on one core: a supervisor, and the solver process that it watches."""
