"""What happens: incidents, messages, confirmations, deadlines and the journal."""
