"""Reading what people type. A reader returns the value meant, or asks; it never guesses.

Every refusal is a ValidationError whose message names the cause and what to type instead.
"""
