"""The routes under public-warnings/."""
