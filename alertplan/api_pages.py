"""How the API divides a long list."""

from typing import Any

from rest_framework.pagination import PageNumberPagination


class Pages(PageNumberPagination):
    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        """DRF says `nullable`, which OpenAPI 3.1 no longer knows."""
        page = super().get_paginated_response_schema(schema)
        for link in ("next", "previous"):
            page["properties"][link] = {"type": ["string", "null"], "format": "uri"}
        return page
