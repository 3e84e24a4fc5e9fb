"""The JSON API for messages and incidents. It reads and writes nothing but through the actions."""
