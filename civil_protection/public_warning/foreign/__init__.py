"""The warnings of other issuers, from a file or a feed."""
