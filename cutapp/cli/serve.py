"""`cutapp serve`"""

import argparse
import errno
import signal
import socket
import sys
import threading

from cutapp import paths
from cutapp.cli.common import Commands, Failure, announce_compiling
from cutapp.cli.storage import open_storage
from cutapp.cli.worker import own_worker


def register(commands: Commands) -> None:
    parser = commands.add_parser("serve", help="run the web app")
    parser.add_argument("--port", metavar="N", type=int, default=8000, help="default: 8000")
    parser.set_defaults(run=run)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port))
    except OverflowError:
        raise Failure(f"There is no port {port}. Choose one from 1 to 65535.") from None
    except OSError as error:
        cause = "another program is using it" if error.errno == errno.EADDRINUSE else error.strerror
        raise Failure(f"Cannot listen on port {port}: {cause}. Choose another with --port.") from None


def _warm_up() -> None:
    from cutapp.render import pdf
    from cutapp.solver.front import warm_up

    warm_up()
    try:
        pdf.engine()
    except pdf.PdfUnavailable as error:
        print(error, file=sys.stderr, flush=True)


def run(args: argparse.Namespace) -> int:
    import waitress
    from django.core.wsgi import get_wsgi_application

    listener = _listen("127.0.0.1", args.port)
    open_storage()
    application = get_wsgi_application()
    announce_compiling()
    threading.Thread(target=_warm_up, daemon=True).start()
    print(f"Your data is in {paths.data_folder()}")
    print(f"Cutapp is running at http://127.0.0.1:{listener.getsockname()[1]}/ (Ctrl+C stops it)", flush=True)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with own_worker():
        waitress.serve(application, sockets=[listener], threads=8, max_request_body_size=16 * 1024 * 1024)
    return 0
