"""How work gets done outside a request.

The database owns all pending work, and the sweep finds whatever is due. So everything here only
makes things happen sooner, and a wake-up that goes missing costs seconds, never a message.
"""
