"""A client of the local page."""

from compliance.page.app import create_app
from compliance.page.workspace import Workspace

TOKEN = "the-token"


def client_of(folder, **flags):
    """Flask's test client, let in. It sends `Host: localhost`, which is port 80."""
    client = create_app(Workspace(folder, flags), TOKEN, 80).test_client()
    client.set_cookie("compliance-80", TOKEN)
    return client
