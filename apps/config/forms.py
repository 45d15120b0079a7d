"""Makes `{{ form }}` and `{{ form.name.as_field_group }}` use the design system on every page."""

from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    form_template_name = "components/form.html"
    field_template_name = "components/field.html"
