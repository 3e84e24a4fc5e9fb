"""Local stand-ins for outside providers. Each follows the provider's own documents."""
