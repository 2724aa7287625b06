"""One launch of a campaign: from its plan, through the cluster, to the results folder."""
