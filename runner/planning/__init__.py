"""From a campaign file to the tasks that are still to do. Nothing here needs Ray."""
