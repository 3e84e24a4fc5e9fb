"""Finding incidents by their words, whatever the accents and whatever the database."""
