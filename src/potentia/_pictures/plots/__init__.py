"""Drawing with Matplotlib, which these modules import as they load."""
