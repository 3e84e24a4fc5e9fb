import pytest
from django.core.exceptions import ValidationError
from hypothesis import settings

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)


def refusal(reader, *args, **kwargs):
    """The error with which a reader refuses its input."""
    with pytest.raises(ValidationError) as caught:
        reader(*args, **kwargs)
    return caught.value
