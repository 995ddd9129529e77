import re

import pytest

from compliance.page.app import create_app
from compliance.page.workspace import Workspace
from tests.support.pages import TOKEN

ICON = "/static/icon.svg"


@pytest.fixture
def stranger(folder):
    return create_app(Workspace(folder, isolated=True), TOKEN, 80).test_client()


def every_route(client, **options):
    for rule in client.application.url_map.iter_rules():
        for method in rule.methods:
            yield client.open(re.sub("<.*?>", "base.css", rule.rule), method=method, **options)
    yield client.get("/nowhere", **options)


@pytest.mark.parametrize("token", [None, "", TOKEN[:-1], TOKEN + "x", TOKEN.upper(), "合言葉"])
def test_no_route_answers_without_the_token(stranger, token):
    if token is not None:
        stranger.set_cookie("compliance-80", token)
    stranger.set_cookie("compliance-81", TOKEN)
    responses = list(every_route(stranger, query_string={"token": token}))
    assert {response.status_code for response in responses} == {403}
    assert not any(TOKEN in response.text or "Set-Cookie" in response.headers for response in responses)


def test_the_token_lets_in_and_sets_a_cookie_that_no_script_reads(stranger):
    response = stranger.get(f"{ICON}?token={TOKEN}")
    assert response.status_code == 200
    assert {"HttpOnly", "SameSite=Lax"} < set(response.headers["Set-Cookie"].split("; "))
    assert stranger.get(ICON).status_code == 200


@pytest.mark.parametrize(
    ("path", "location"),
    [("/edit?file=a+b.json&", "/edit?file=a+b.json"), ("/%5Cother?", "/%5Cother"), ("/%09/other?", "/%09/other")],
)
def test_a_browser_is_sent_on_to_the_same_page_without_the_token(stranger, path, location):
    assert stranger.get(f"{path}token={TOKEN}", headers={"Sec-Fetch-Mode": "navigate"}).location == location
    assert stranger.get(ICON).status_code == 200


@pytest.mark.parametrize("host", ["other.invalid", "localhost.other.invalid", "localhost:81", "127.0.0.1:8"])
def test_another_host_is_refused_even_with_the_token(client, host):
    responses = every_route(client, query_string={"token": TOKEN}, headers={"Host": host})
    assert {response.status_code for response in responses} == {403}


@pytest.mark.parametrize("origin", ["http://other.invalid", "http://localhost:81", "https://localhost", "null", ""])
def test_another_origin_is_refused_even_with_the_token(client, origin):
    responses = every_route(client, query_string={"token": TOKEN}, headers={"Origin": origin})
    assert {response.status_code for response in responses} == {403}
    assert client.get(ICON, headers={"Origin": "http://localhost"}).status_code == 200


def test_every_response_forbids_inline_script_frames_and_guessed_types(client, stranger):
    for response in [*every_route(client), stranger.get("/")]:
        policy = response.headers["Content-Security-Policy"]
        assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} < set(policy.split("; "))
        assert "unsafe" not in policy
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        assert response.headers["Cache-Control"] == "no-store"
        assert "Access-Control-Allow-Origin" not in response.headers
