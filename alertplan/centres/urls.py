from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import include, path

from alertplan.centres.views import (
    changes,
    contacts,
    directory,
    passwords,
    people,
    second_factor,
    tokens,
)

accounts = [
    path("login/", passwords.SignIn.as_view(), name="login"),
    path("code/", second_factor.ask_for_code, name="second_step"),
    path("logout/", login_not_required(LogoutView.as_view(next_page="login")), name="logout"),
    path("reset/", passwords.ask_for_reset, name="password_reset"),
    path("second-factor/", second_factor.manage, name="second_factor"),
    path("password/", passwords.ChangePassword.as_view(), name="password_change"),
    path("password/<uidb64>/<token>/", passwords.ChoosePassword.as_view(), name="choose_password"),
    path("tokens/", tokens.list_tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", tokens.revoke, name="revoke_token"),
    path("operators/", people.list_people, name="operators"),
    path("<int:pk>/", people.manage_account, name="account"),
    path("<int:pk>/link/", people.issue_link, name="issue_password_link"),
    path("<int:pk>/invite/", people.invite, name="invite"),
    path("<int:pk>/second-factor/remove/", people.remove_second_factor, name="remove_factor"),
    path("<int:pk>/tokens/<int:token>/revoke/", people.revoke_token, name="revoke_token_of"),
    path("<int:pk>/deactivate/", people.deactivate, name="deactivate_account"),
    path("<int:pk>/reactivate/", people.reactivate, name="reactivate_account"),
]

contact_pages = [
    path("", contacts.own_contacts, name="contacts"),
    path("<int:pk>/rank/", contacts.rank_contact, name="rank_contact"),
    path("<int:pk>/on/", contacts.switch_contact, {"on": True}, name="switch_contact_on"),
    path("<int:pk>/off/", contacts.switch_contact, {"on": False}, name="switch_contact_off"),
    path("of/<slug:plan>/<code>/", contacts.centre_contacts, name="centre_contacts"),
    path("of/<slug:plan>/<code>/people/", people.list_people, name="people"),
]

urlpatterns = [
    path("accounts/", include(accounts)),
    path("contacts/", include(contact_pages)),
    path("directory/", directory.directory, name="directory"),
    path("directory/changes/", changes.list_changes, name="changes"),
]
