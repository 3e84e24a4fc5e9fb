from django.dispatch import Signal

# Sent once in each worker process, embedded or Celery, on a thread of its own. Tasks may already
# be running. It is the moment to warm things up.
worker_started = Signal()
