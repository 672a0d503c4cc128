"""Files that were not made for percid, read as the data folder's mapping.yml says."""
