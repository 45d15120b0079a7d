"""What drf-spectacular cannot see for itself: the failures, the token and the engine's schemas."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema

from apps.api.engine_schemas import engine_schemas, reference
from apps.api.fields import ErrorSerializer

FAILURES = {
    "400": "Something in the request is wrong. `faults` says where and why.",
    "401": "The token is missing, unknown or revoked.",
    "404": "There is no such record or page, or it is another department's.",
    "409": "The term's present state stands in the way. `code` says how.",
    "413": "The request is too large.",
    "415": "The body is of a type that this route does not read.",
    "429": "Too many requests. `Retry-After` gives the seconds to wait.",
}


class BearerToken(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "apps.api.reading.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, Any]:
        return {"type": "http", "scheme": "bearer", "description": "Make one under API tokens, in your menu."}


class RouteSchema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            self.resolve_serializer(ErrorSerializer, "response")
            statuses = ["400", "404", "429"]
            statuses += ["401"] if operation.get("security") else []
            statuses += ["413", "415"] if "requestBody" in operation else []
            statuses += ["409"] if self.method != "GET" else []
            content = {"application/json": {"schema": reference("Error")}}
            for status in sorted(statuses):
                operation["responses"][status] = {"description": FAILURES[status], "content": content}
        return operation

    def get_operation_id(self) -> str:
        view: Any = self.view
        return f"{type(view).__name__.lower()}_{view.action}"

    def get_tags(self) -> list[str]:
        return [type(self.view).__name__]

    def get_filter_backends(self) -> list[Any]:
        view: Any = self.view
        backends = super().get_filter_backends()
        return [one for one in backends if view.search_fields or not hasattr(one, "search_param")]


def add_engine_schemas(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    result["components"]["schemas"] |= engine_schemas()
    return result
