"""The error whose message is meant for the user."""


class TorusError(ValueError):
    """Bad input or a step that cannot go on. The message is one line and names the cause."""
