"""Who does what: the command line, campaign files, planning and Ray."""
