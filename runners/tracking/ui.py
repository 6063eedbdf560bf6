"""The MLflow UI on the tracking store."""

import os
import socket
import sys
from contextlib import suppress
from typing import NoReturn

from slaprp import InputError
from slaprp.core.processes import become
from slaprp.errors import whole_number

from . import views
from .address import is_server, public_uri, tracking_uri
from .errors import StoreError
from .store import Store

HOST = "127.0.0.1"


def serve(port: int) -> NoReturn:
    if is_server():
        print(f"The store is a server with a UI of its own: {public_uri()}")
        raise SystemExit(0)
    try:
        socket.create_server((HOST, whole_number("the port", port, 1, 65535))).close()
    except OSError as error:
        raise InputError(
            f"cannot listen on port {port}: {os.strerror(error.errno or 0)}; try --port"
        ) from None
    page = _first_page(Store())
    print(f"In a few seconds, open http://{HOST}:{port}/{page}\nCtrl-C ends the UI.", flush=True)
    store = ["--backend-store-uri", tracking_uri()]
    address = ["--host", HOST, "--port", str(port), "--workers", "1"]
    become([sys.executable, "-P", "-m", "mlflow", "server", *store, *address])


def _first_page(store: Store) -> str:
    experiment = store.latest_experiment()
    if experiment is None:
        return ""
    with suppress(StoreError):  # a store that is read-only opens on MLflow's own view
        store.add_views(experiment)
        store.tag_claims()
    return views.page(experiment)
