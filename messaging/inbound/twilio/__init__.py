"""What Twilio tells us: how a message or call ended, a key press, an SMS."""
