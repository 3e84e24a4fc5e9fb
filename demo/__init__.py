"""Sample accounts and incidents, and the pages that only `alertplan demo` serves."""
