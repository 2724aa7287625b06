"""One instance in the foreground: solving it, checking a plan, and writing plans out."""
