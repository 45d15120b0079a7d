from django.apps import apps
from django.urls import reverse

from apps.accounts.models import SignInLink, User
from apps.config.demo import prepare_demo


def count_records():
    return {model: model._default_manager.count() for model in apps.get_models() if model is not SignInLink}


def test_the_demo_is_made_once_and_its_link_opens_the_terms(db, client):
    prepare_demo()
    before = count_records()

    links = prepare_demo()

    assert count_records() == before
    assert not User.objects.get().has_usable_password()
    response = client.get(links["Head office"], follow=True)
    assert response.request["PATH_INFO"] == reverse("catalog:terms")
    assert "Demo department" in response.text
