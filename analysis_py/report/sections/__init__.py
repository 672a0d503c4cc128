"""The report's content. Each function here yields the blocks of one topic, or none without data."""
