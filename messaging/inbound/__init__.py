"""What comes back: replies, bounces and the callbacks of providers."""
