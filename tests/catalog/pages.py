"""Filling in forms through Django's client, starting from what a browser would send for the page."""

from html.parser import HTMLParser


class _Inputs(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select, self.textarea = {}, None, None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        if tag == "input" and attributes.get("type") in ("checkbox", "radio"):
            if "checked" in attributes:
                self.values.setdefault(name, []).append(attributes.get("value", "on"))
        elif tag == "input" and name:
            self.values.setdefault(name, []).append(attributes.get("value") or "")
        elif tag == "select":
            self.select = name
        elif tag == "option" and "selected" in attributes:
            self.values.setdefault(self.select, []).append(attributes["value"])
        elif tag == "textarea":
            self.textarea = name

    def handle_data(self, data):
        if self.textarea:
            self.values[self.textarea], self.textarea = [data.removeprefix("\n")], None


def inputs_of(response):
    parser = _Inputs()
    parser.feed(response.text)
    return {name: values[0] if len(values) == 1 else values for name, values in parser.values.items()}


def submit(client, path, page=None, **typed):
    """Posts the form of `page`, or of the page at `path` as it is now."""
    return client.post(path, inputs_of(page or client.get(path)) | typed)


def errors_of(response):
    return response.context["form"].errors
