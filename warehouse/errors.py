"""The one error that users of a results folder see."""


class ResultsError(Exception):
    """A results folder, query or table request that cannot be used. The message is a full sentence."""
