"""percid: from fishery report tables to harvest advice."""

__version__ = "0.1.0"
