from pydantic import BaseModel, ConfigDict

# One wording per language code, in the order in which they are printed.
Wording = dict[str, str]


class Strict(BaseModel):
    """Plan data is never changed in memory, and a misspelt key is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid")
