"""The launcher's side of Ray: starting or joining it, and keeping its cores busy."""
