"""Starting the server, on Windows too, and what its routes refuse."""

import errno
import mimetypes
import re
import socket
import threading
import webbrowser

import pytest
from werkzeug import serving

from dashboards.bench.server import make_app, make_server
from labdata.errors import InputError
from torsionlab.commands.serve import Services, serve

HERE = "http://127.0.0.1:8050"


def client_of(folder):
    return make_app(folder.resolve(), 8050, Services(folder)).server.test_client()


def test_scripts_are_scripts_whatever_the_registry_says(tmp_path):
    for ending in (".js", ".css"):  # as Python reads them from such a registry
        mimetypes.add_type("text/plain", ending)
    client = client_of(tmp_path)
    files = re.findall(
        r'(?:src|href)="(/[^"]+\.(js|css)[^"]*)"', client.get("/", base_url=HERE).text
    )
    assert len(files) > 10
    for address, kind in files:
        with client.get(address, base_url=HERE) as response:
            assert response.mimetype.endswith("javascript" if kind == "js" else "css"), address


def test_a_busy_port_is_called_busy(tmp_path):
    with (
        socket.create_server(("127.0.0.1", 0)) as ours,
        pytest.raises(InputError, match=r"already in use.*--port"),
    ):
        make_server(tmp_path, ours.getsockname()[1], None)


@pytest.mark.parametrize(
    ("number", "words"),
    # WSAEADDRINUSE and WSAEACCES, of Microsoft's "Windows Sockets Error Codes".
    [(10048, "already in use"), (10013, "reserved"), (errno.ENETDOWN, "its own words")],
)
def test_windows_numbers_for_a_port_get_words(tmp_path, monkeypatch, number, words):
    def refuse(address):
        raise OSError(number, "its own words")

    monkeypatch.setattr(socket, "create_server", refuse)
    with pytest.raises(InputError, match=f"port 8050: .*{words}"):
        make_server(tmp_path, 8050, None)


@pytest.mark.parametrize(("as_json", "wanted"), [(False, True), (False, False), (True, True)])
def test_serve_opens_the_browser(tmp_path, monkeypatch, capsys, as_json, wanted):
    urls, opened = [], threading.Event()
    monkeypatch.setattr(webbrowser, "open", lambda url: (urls.append(url), opened.set()))
    monkeypatch.setattr(serving.BaseWSGIServer, "serve_forever", lambda own: own.server_close())
    serve(str(tmp_path / "new"), 0, as_json, wanted)
    opens = wanted and not as_json
    assert opened.wait(20 if opens else 0.05) == opens
    assert urls == re.findall(r"http://127.0.0.1:\d+/", capsys.readouterr().out) * opens


@pytest.mark.parametrize("route", ["/figures", "/workbook", "/report.html", "/packed.zip"])
def test_no_route_answers_another_site(tmp_path, route):
    client = client_of(tmp_path)
    for headers in ({"Host": "other.example:8050"}, {"Sec-Fetch-Site": "cross-site"}):
        assert client.get(route, base_url=HERE, headers=headers).status_code == 403
