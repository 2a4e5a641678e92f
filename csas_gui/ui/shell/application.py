"""Starts Qt and the window, and stands by for what goes wrong."""

import logging
import os
import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMessageLogContext, QSettings, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from csas_gui import __version__
from csas_gui.ui.document.garbage import collect_on_this_thread
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.shell.overrides import guard_overrides
from csas_gui.ui.shell.preferences import apply_appearance, data_folder
from csas_gui.ui.shell.unexpected import ErrorReporter, start_log
from csas_gui.ui.shell.window import MainWindow
from solver import Distance

_SWITCH_SECONDS = 0.001
_SIGNAL_POLL_MILLISECONDS = 250
_WARM_UP_MILLISECONDS = 200
"""After the first painting, which compiling would hold up."""


def run_application(path: Path | None, advice: Callable[[], str]) -> int:
    """`advice` says what to do if Qt cannot reach a screen."""
    application = make_application(advice)
    log = start_log(data_folder())
    window = MainWindow()
    sys.excepthook = ErrorReporter(window, log, window.files.recovery.save_copy).report
    window.show()
    QTimer.singleShot(0, window, partial(_begin, window, path))
    QTimer.singleShot(_WARM_UP_MILLISECONDS, window, partial(_warm_up, window))

    # Python sees Ctrl+C only while it runs, so a timer wakes it now and then.
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    waker = QTimer(window, interval=_SIGNAL_POLL_MILLISECONDS)
    waker.timeout.connect(lambda: None)
    waker.start()
    return application.exec()


def make_application(advice: Callable[[], str]) -> QApplication:
    qInstallMessageHandler(partial(_instead_of_aborting, advice))
    guard_overrides()
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(_log_message)
    application.setOrganizationName("CSAS Planner")
    application.setApplicationName("CSAS Planner")
    application.setApplicationVersion(__version__)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    # A frame calls into Python many times, and would wait 5 ms for a busy worker at each.
    sys.setswitchinterval(_SWITCH_SECONDS)
    collect_on_this_thread(application)
    apply_appearance()
    application.styleHints().colorSchemeChanged.connect(apply_appearance)
    return application


def _begin(window: MainWindow, path: Path | None) -> None:
    if not window.files.offer_recovery() and path:
        window.files.open(path)


def _warm_up(window: MainWindow) -> None:
    """Compile the search while the planner reads the first page."""
    if window.isVisible():
        Task(window, lambda _: Distance().prepare(), lambda _: None)


def _instead_of_aborting(
    advice: Callable[[], str], kind: QtMsgType, _: QMessageLogContext, text: str
) -> None:
    if kind == QtMsgType.QtFatalMsg:
        print(f"csas: {advice()}", file=sys.stderr, flush=True)
        os._exit(2)  # Qt aborts as soon as this handler returns.


def _log_message(kind: QtMsgType, _: QMessageLogContext, text: str) -> None:
    logging.getLogger("qt").log(logging.CRITICAL if kind == QtMsgType.QtFatalMsg else logging.WARNING, text)
