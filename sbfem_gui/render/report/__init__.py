"""A self-contained HTML report. Every piece of text is escaped."""
