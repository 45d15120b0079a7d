"""Replaces Django's `{% csrf_token %}`, so that no form can lack the key by which a repeat is known."""

import secrets

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from apps.submissions.repeats import KEY_FIELD

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    markup = '{}<input type="hidden" name="{}" value="{}" autocomplete="off">'
    return format_html(markup, CsrfTokenNode().render(context), KEY_FIELD, secrets.token_hex(16))
